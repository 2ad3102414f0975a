package archive

import (
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
)

// bucketURL is what an s3:// URL says. A zero field leaves the choice to the AWS SDK.
type bucketURL struct {
	bucket string
	folder string // empty, or with a slash at its end

	region, endpoint            string
	pathStyle, fixedHost        bool
	plainHTTP                   bool
	dualStack, fips, accelerate bool

	profile   string
	anonymous bool
	role      role

	encryption types.ServerSideEncryption
	kmsKey     string

	requestChecksums  aws.RequestChecksumCalculation
	responseChecksums aws.ResponseChecksumValidation
	retryTokens       int64
}

// role is an IAM role to assume.
type role struct {
	arn, session, externalID, tokenFile string
	duration                            time.Duration
}

func parseBucketURL(documents string) (*bucketURL, error) {
	parsed, err := url.Parse(documents)
	// The URL is never quoted, since someone may have put a secret key in it.
	if err != nil || parsed.Scheme != "s3" || parsed.Host == "" || parsed.User != nil || strings.Contains(parsed.Path, "@") {
		return nil, errors.New("expected a folder, or s3://BUCKET/FOLDER?OPTION=VALUE; keys go in $AWS_ACCESS_KEY_ID and $AWS_SECRET_ACCESS_KEY")
	}
	given, err := url.ParseQuery(parsed.RawQuery)
	if err != nil {
		return nil, fmt.Errorf("expected options as OPTION=VALUE&OPTION=VALUE: %w", err)
	}
	u := &bucketURL{bucket: parsed.Host}
	options := u.options()
	// Backwards, so that the older name s3ForcePathStyle wins over use_path_style.
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(given))) {
		set, known := options[name]
		if !known {
			return nil, fmt.Errorf("unknown option %q: expected one of %s", name, strings.Join(slices.Sorted(maps.Keys(options)), ", "))
		}
		if err := set(given.Get(name)); err != nil {
			return nil, fmt.Errorf("option %s is %q: %w", name, given.Get(name), err)
		}
	}
	if u.folder = path.Join("/", parsed.Path, u.folder)[1:]; u.folder != "" {
		u.folder += "/"
	}
	return u, u.checkRole()
}

// option reads a value into its field, or says what it expected.
type option func(value string) error

func (u *bucketURL) options() map[string]option {
	encryptions := map[string]types.ServerSideEncryption{}
	for _, kind := range u.encryption.Values() {
		encryptions[string(kind)] = kind
	}
	return map[string]option{
		"prefix":             text(&u.folder),
		"region":             text(&u.region),
		"endpoint":           text(&u.endpoint),
		"use_path_style":     boolean(&u.pathStyle),
		"s3ForcePathStyle":   boolean(&u.pathStyle),
		"hostname_immutable": boolean(&u.fixedHost),
		"disable_https":      boolean(&u.plainHTTP),
		"dualstack":          boolean(&u.dualStack),
		"fips":               boolean(&u.fips),
		"accelerate":         boolean(&u.accelerate),

		"profile":                 text(&u.profile),
		"anonymous":               boolean(&u.anonymous),
		"role":                    arn(&u.role.arn),
		"role_session_name":       text(&u.role.session),
		"role_external_id":        text(&u.role.externalID),
		"role_duration":           parsedBy(&u.role.duration, time.ParseDuration, "a duration such as 1h"),
		"web_identity_token_file": text(&u.role.tokenFile),

		"ssetype":  oneOf(&u.encryption, encryptions),
		"kmskeyid": text(&u.kmsKey),

		"request_checksum_calculation": oneOf(&u.requestChecksums, map[string]aws.RequestChecksumCalculation{
			"when_supported": aws.RequestChecksumCalculationWhenSupported,
			"when_required":  aws.RequestChecksumCalculationWhenRequired,
		}),
		"response_checksum_validation": oneOf(&u.responseChecksums, map[string]aws.ResponseChecksumValidation{
			"when_supported": aws.ResponseChecksumValidationWhenSupported,
			"when_required":  aws.ResponseChecksumValidationWhenRequired,
		}),
		"rate_limiter_capacity": parsedBy(&u.retryTokens, func(value string) (int64, error) { return strconv.ParseInt(value, 10, 32) }, "a whole number"),
		"awssdk":                func(string) error { return nil }, // there is only one SDK to choose
	}
}

func (u *bucketURL) checkRole() error {
	switch {
	case u.role == role{}:
		return nil
	case u.role.arn == "":
		return errors.New("role_session_name, role_external_id, role_duration and web_identity_token_file need the option role")
	case u.anonymous:
		return errors.New("the options role and anonymous exclude each other: remove one")
	case u.role.tokenFile != "" && u.role.externalID != "":
		return errors.New("the options role_external_id and web_identity_token_file exclude each other: remove one")
	}
	return nil
}

func text(field *string) option {
	return func(value string) error {
		*field = value
		return nil
	}
}

func arn(field *string) option {
	return func(value string) error {
		if !strings.HasPrefix(value, "arn:") {
			return errors.New("expected an ARN such as arn:aws:iam::123456789012:role/bills")
		}
		*field = value
		return nil
	}
}

func boolean(field *bool) option { return parsedBy(field, strconv.ParseBool, "true or false") }

func parsedBy[T any](field *T, parse func(string) (T, error), expected string) option {
	return func(value string) (err error) {
		if *field, err = parse(value); err != nil {
			return errors.New("expected " + expected)
		}
		return nil
	}
}

func oneOf[T any](field *T, choices map[string]T) option {
	return func(value string) error {
		for name, choice := range choices {
			if strings.EqualFold(name, value) {
				*field = choice
				return nil
			}
		}
		return errors.New("expected one of " + strings.Join(slices.Sorted(maps.Keys(choices)), ", "))
	}
}
