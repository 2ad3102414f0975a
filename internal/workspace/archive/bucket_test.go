package archive

import (
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/service/s3"
)

// mockStore stands for S3 and STS on loopback. It gets every request, whichever host that names.
type mockStore struct {
	server *httptest.Server
	answer http.HandlerFunc // as S3; nil answers 200
	sent   []string         // each request's URL, headers and form, as text
}

func newMockStore(t *testing.T) *mockStore {
	m := &mockStore{}
	m.server = httptest.NewServer(m)
	t.Cleanup(m.server.Close)
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") {
			t.Setenv(name, "")
		}
	}
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"config": "[profile other]\nregion=eu-west-3\naws_access_key_id=OTHER\naws_secret_access_key=test\n",
		"token":  "made-up-token",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, value := range map[string]string{
		"AWS_ACCESS_KEY_ID": "PLAIN", "AWS_SECRET_ACCESS_KEY": "test", "AWS_EC2_METADATA_DISABLED": "true",
		"AWS_CONFIG_FILE": "config", "AWS_SHARED_CREDENTIALS_FILE": os.DevNull, "AWS_ENDPOINT_URL_STS": m.server.URL + "/sts",
	} {
		t.Setenv(name, value)
	}
	return m
}

func (m *mockStore) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	_ = r.ParseForm()
	m.sent = append(m.sent, fmt.Sprintln(r.Header, r.PostForm))
	if action := r.PostForm.Get("Action"); action != "" {
		fmt.Fprintf(w, `<%[1]sResponse><%[1]sResult><Credentials><AccessKeyId>ASSUMED</AccessKeyId><SecretAccessKey>test</SecretAccessKey>
			<SessionToken>test</SessionToken><Expiration>2999-01-01T00:00:00Z</Expiration></Credentials></%[1]sResult></%[1]sResponse>`, action)
	} else if m.answer != nil {
		m.answer(w, r)
	}
}

// Do notes where the client meant a request to go, and sends it to the mock instead.
func (m *mockStore) Do(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("Meant-For", r.URL.String())
	r.URL = &url.URL{Scheme: "http", Host: m.server.Listener.Addr().String(), Path: r.URL.Path, RawQuery: r.URL.RawQuery}
	return m.server.Client().Do(r)
}

func (m *mockStore) open(t *testing.T, documents string) Archive {
	t.Helper()
	a, err := Open(t.Context(), ".", documents)
	if err != nil {
		t.Fatal(err)
	}
	b := a.(*bucket)
	b.client = s3.New(b.client.Options(), func(o *s3.Options) { o.HTTPClient = m })
	return b
}

func TestOptionsShapeTheRequests(t *testing.T) {
	const (
		amazon = "region=eu-south-1&"
		own    = "region=local&endpoint=https://store.test&"
		asRole = amazon + "role=arn:aws:iam::123456789012:role/bills&"
	)
	// A write and a read must show each word of want, and none that starts with "!".
	for _, c := range []struct{ options, want string }{
		{amazon + "awssdk=v2", "https://bills.s3.eu-south-1.amazonaws.com/a.pdf Credential=PLAIN/ /eu-south-1/s3/ Content-Type:[application/pdf] checksum-crc32 Checksum-Mode !Encryption"},
		{amazon + "prefix=luce", "amazonaws.com/luce/a.pdf"},
		{amazon + "prefix=a../%09b/", "amazonaws.com/a..__0x2f____0x9__b/a.pdf"},
		{amazon + "dualstack=true", "https://bills.s3.dualstack.eu-south-1.amazonaws.com/a.pdf"},
		{"region=us-east-2&fips=true", "https://bills.s3-fips.us-east-2.amazonaws.com/a.pdf"},
		{amazon + "accelerate=true", "https://bills.s3-accelerate.amazonaws.com/a.pdf"},
		{amazon + "disable_https=true", "http://bills.s3.eu-south-1.amazonaws.com/a.pdf"},
		{own, "https://bills.store.test/a.pdf /local/s3/"},
		{own + "use_path_style=true", "https://store.test/bills/a.pdf"},
		{own + "s3ForcePathStyle=1", "https://store.test/bills/a.pdf"},
		{own + "s3ForcePathStyle=false&use_path_style=true", "https://bills.store.test/a.pdf"},
		{own + "disable_https=true", "http://bills.store.test/a.pdf"},
		{own + "hostname_immutable=true&disable_https=true", "https://store.test/bills/a.pdf"},
		{own + "fips=true&dualstack=true&accelerate=true", "https://bills.store.test/a.pdf"},
		{amazon + "ssetype=aes256", "Encryption:[AES256] !Kms"},
		{amazon + "ssetype=aws:kms&kmskeyid=alias/bills", "Encryption:[aws:kms] Kms-Key-Id:[alias/bills]"},
		{amazon + "request_checksum_calculation=WHEN_REQUIRED", "!checksum-crc32 Checksum-Mode"},
		{amazon + "response_checksum_validation=when_required", "checksum-crc32 !Checksum-Mode"},
		{amazon + "anonymous=true", "!Authorization"},
		{"profile=other", "Credential=OTHER/ /eu-west-3/s3/"},
		{asRole, "Action:[AssumeRole] RoleArn:[arn:aws:iam::123456789012:role/bills] Credential=ASSUMED/ !ExternalId"},
		{asRole + "role_session_name=night&role_external_id=luce&role_duration=1h", "RoleSessionName:[night] ExternalId:[luce] DurationSeconds:[3600]"},
		{asRole + "web_identity_token_file=token&role_session_name=night&role_duration=2h", "WebIdentityToken:[made-up-token] RoleSessionName:[night] DurationSeconds:[7200] Credential=ASSUMED/"},
		{asRole + "request_checksum_calculation=when_required", "Credential=ASSUMED/ !checksum-crc32"},
	} {
		t.Run(c.options, func(t *testing.T) {
			store := newMockStore(t)
			a := store.open(t, "s3://bills?"+c.options)
			_, err := a.Read(t.Context(), "a.pdf")
			if err := errors.Join(err, a.Write(t.Context(), "a.pdf", []byte("text"))); err != nil {
				t.Fatal(err)
			}
			sent := strings.Join(store.sent, "")
			for _, want := range strings.Fields(c.want) {
				if word, banned := strings.CutPrefix(want, "!"); strings.Contains(sent, word) == banned {
					t.Errorf("want %s in\n%s", want, sent)
				}
			}
		})
	}
}

func TestBadOptionsAreExplained(t *testing.T) {
	newMockStore(t)
	for options, want := range map[string]string{
		"regoin=x":                        `unknown option "regoin": expected one of accelerate, anonymous,`,
		"key=one":                         `unknown option "key"`,
		"region=x;ssetype=AES256":         "expected options as OPTION=VALUE&OPTION=VALUE",
		"use_path_style=yes":              `option use_path_style is "yes": expected true or false`,
		"ssetype=rot13":                   "expected one of AES256,",
		"request_checksum_calculation=no": "expected one of when_required, when_supported",
		"rate_limiter_capacity=many":      "expected a whole number",
		"profile=absent":                  "absent",
		"role=bills":                      "expected an ARN",
		"role=arn:x":                      "needs a region",
		"role=arn:x&role_duration=1":      "expected a duration",
		"role_session_name=night":         "need the option role",
		"role=arn:x&anonymous=true":       "role and anonymous exclude each other",
		"role=arn:x&role_external_id=a&web_identity_token_file=b": "web_identity_token_file exclude each other",
	} {
		if _, err := Open(t.Context(), ".", "s3://bills?"+options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", options, err, want)
		}
	}
}

func TestRateLimiterRationsRetries(t *testing.T) {
	store := newMockStore(t)
	store.answer = func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) }
	err := store.open(t, "s3://bills?region=local&rate_limiter_capacity=1").Write(t.Context(), "a.pdf", nil)
	if err == nil || len(store.sent) != 1 {
		t.Errorf("%d requests, %v", len(store.sent), err)
	}
}

func TestOnlyAMissingFileReadsAsMissing(t *testing.T) {
	store := newMockStore(t)
	for status, missing := range map[int]bool{http.StatusNotFound: true, http.StatusForbidden: false} {
		store.answer = func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }
		_, err := store.open(t, "s3://bills?region=local").Read(t.Context(), "a.pdf")
		if err == nil || errors.Is(err, fs.ErrNotExist) != missing {
			t.Errorf("status %d: %v", status, err)
		}
	}
}

func TestListReadsEveryPage(t *testing.T) {
	store := newMockStore(t)
	store.answer = func(w http.ResponseWriter, r *http.Request) {
		page := "<IsTruncated>true</IsTruncated><NextContinuationToken>2</NextContinuationToken><Contents><Key>luce/a.pdf</Key></Contents>"
		if r.Form.Get("continuation-token") == "2" {
			page = "<Contents><Key>luce/2026/</Key></Contents><Contents><Key>luce/2026/b.pdf</Key></Contents>"
		}
		fmt.Fprintf(w, "<ListBucketResult>%s</ListBucketResult>", page)
	}
	var names []string
	err := store.open(t, "s3://bills/luce?region=local").List(t.Context(), func(name string) error {
		names = append(names, name)
		return nil
	})
	if err != nil || !slices.Equal(names, []string{"a.pdf", "2026/b.pdf"}) {
		t.Errorf("listed %v, %v", names, err)
	}
}

func TestAMissingBucketIsNoMissingFile(t *testing.T) {
	store := newMockStore(t)
	store.answer = func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusNotFound)
		fmt.Fprint(w, "<Error><Code>NoSuchBucket</Code></Error>")
	}
	_, err := store.open(t, "s3://bills?region=local").Read(t.Context(), "a.pdf")
	if errors.Is(err, fs.ErrNotExist) || !strings.Contains(fmt.Sprint(err), "the bucket bills does not exist") {
		t.Error(err)
	}
}

func TestAStalledStoreIsTriedAgainAndGivenUp(t *testing.T) {
	defer func(usual time.Duration) { patience = usual }(patience)
	patience = 200 * time.Millisecond
	var requests atomic.Int64
	store := newMockStore(t)
	store.server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 1 { // it stalls in mid-answer, and then before answering
			w.(http.Flusher).Flush()
		}
		<-r.Context().Done()
	})
	_, err := store.open(t, "s3://bills?region=local").Read(t.Context(), "a.pdf")
	if !strings.Contains(fmt.Sprint(err), "did not answer") || requests.Load() < 2 {
		t.Errorf("%d requests, %v", requests.Load(), err)
	}
}

func TestAStoreWithoutConditionalWritesIsReadFirst(t *testing.T) {
	store, written := newMockStore(t), 0
	store.answer = func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.Header.Get("If-None-Match") != "":
			w.WriteHeader(http.StatusNotImplemented)
		case r.Method == http.MethodPut:
			written++
		case written == 0:
			w.WriteHeader(http.StatusNotFound)
		default:
			fmt.Fprint(w, "first")
		}
	}
	a := store.open(t, "s3://bills?region=local")
	first, second := a.Create(t.Context(), "a.pdf", []byte("first")), a.Create(t.Context(), "a.pdf", []byte("second"))
	if first != nil || !errors.Is(second, ErrDiffers) || written != 1 {
		t.Errorf("%v, %v, %d written", first, second, written)
	}
}
