package archive

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go"
)

// bucket is an archive in an S3-compatible store.
type bucket struct {
	url    *bucketURL
	client *s3.Client
	// unconditional is set once the store has refused a write with If-None-Match.
	unconditional atomic.Bool
}

func openBucket(ctx context.Context, documents string) (Archive, error) {
	u, err := parseBucketURL(documents)
	if err != nil {
		return nil, fmt.Errorf("documents: %w", err)
	}
	client, err := u.client(ctx)
	if err != nil {
		return nil, fmt.Errorf("documents: %w", err)
	}
	return &bucket{url: u, client: client}, nil
}

func (b *bucket) Locate(name string) string {
	return "s3://" + b.url.bucket + "/" + b.url.folder + name
}

func (b *bucket) Close() error { return nil }

// Sync has nothing to wait for: a store answers a write once it is durable.
func (b *bucket) Sync(context.Context) error { return nil }

var unsafeInKey = regexp.MustCompile(`[\x00-\x1f]|\.\./`)

// key spells a control character, or the slash of "../", by its code: __0x2f__.
// Stores mangle both, and existing archives have their files under this spelling.
func (b *bucket) key(name string) *string {
	return aws.String(unsafeInKey.ReplaceAllStringFunc(b.url.folder+name, func(found string) string {
		last := len(found) - 1
		return fmt.Sprintf("%s__%#x__", found[:last], found[last])
	}))
}

// A run that meets a stalled store makes one more request as it ends, so it fails in twice attempts × patience.
const attempts = 3

var patience = 15 * time.Second

// errCutOff is an answer that began and did not end. The SDK tries again only before an answer begins.
var errCutOff = errors.New("the answer was cut off")

// request makes one exchange with the store, and names the file if it fails. Every exchange goes through here.
func (b *bucket) request(ctx context.Context, op, name string, exchange func(context.Context) error) (err error) {
	for range attempts {
		limited, cancel := context.WithTimeout(ctx, patience)
		err = exchange(limited)
		stalled := limited.Err() != nil && ctx.Err() == nil
		if cancel(); err == nil {
			return nil
		}
		if stalled {
			err = fmt.Errorf("the store did not answer within %s, in %d tries", patience, attempts)
		} else if !errors.Is(err, errCutOff) && code(err) != "ConditionalRequestConflict" {
			break
		}
	}
	if code(err) == "NoSuchBucket" {
		err = fmt.Errorf("the bucket %s does not exist: check the setting documents", b.url.bucket)
	}
	return &fs.PathError{Op: op, Path: b.Locate(name), Err: err}
}

// code returns the store's name for an error, if it gave one.
func code(err error) string {
	if answer, ok := errors.AsType[smithy.APIError](err); ok {
		return answer.ErrorCode()
	}
	return ""
}

// absent tells whether the store answered that a file is not there. NotFound is a 404 with no body.
func absent(err error) bool { return code(err) == "NoSuchKey" || code(err) == "NotFound" }

func (b *bucket) Read(ctx context.Context, name string) (data []byte, err error) {
	err = b.request(ctx, "read", name, func(ctx context.Context) error {
		object, err := b.client.GetObject(ctx, &s3.GetObjectInput{Bucket: &b.url.bucket, Key: b.key(name)})
		if absent(err) {
			return fs.ErrNotExist
		} else if err != nil {
			return err
		}
		defer object.Body.Close()
		if data, err = io.ReadAll(object.Body); err != nil {
			return fmt.Errorf("%w: %w", errCutOff, err)
		}
		return nil
	})
	return data, err
}

func (b *bucket) Write(ctx context.Context, name string, data []byte) error {
	return b.put(ctx, name, data, "")
}

func (b *bucket) Create(ctx context.Context, name string, data []byte) error {
	if !b.unconditional.Load() {
		switch err := b.put(ctx, name, data, "*"); code(err) {
		case "PreconditionFailed":
			return createOver(ctx, b, name, data)
		case "NotImplemented":
			b.unconditional.Store(true)
		default:
			return err
		}
	}
	if err := createOver(ctx, b, name, data); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return b.Write(ctx, name, data)
}

func (b *bucket) put(ctx context.Context, name string, data []byte, ifNoneMatch string) error {
	contentType := mime.TypeByExtension(path.Ext(name))
	if contentType == "" {
		contentType = http.DetectContentType(data)
	}
	return b.request(ctx, "write", name, func(ctx context.Context) error {
		_, err := b.client.PutObject(ctx, &s3.PutObjectInput{
			Bucket: &b.url.bucket, Key: b.key(name), Body: bytes.NewReader(data), ContentType: &contentType,
			ServerSideEncryption: b.url.encryption, SSEKMSKeyId: optional(b.url.kmsKey), IfNoneMatch: optional(ifNoneMatch),
		})
		return err
	})
}

func (b *bucket) Remove(ctx context.Context, name string) error {
	return b.request(ctx, "remove", name, func(ctx context.Context) error {
		_, err := b.client.DeleteObject(ctx, &s3.DeleteObjectInput{Bucket: &b.url.bucket, Key: b.key(name)})
		return err
	})
}

func (b *bucket) List(ctx context.Context, visit func(name string) error) error {
	return b.list(ctx, "", "", func(name string) error {
		if !listed(name) || strings.HasSuffix(name, "/") {
			return nil
		}
		return visit(name)
	})
}

func (b *bucket) Names(ctx context.Context, folder string) (names []string, err error) {
	err = b.list(ctx, folder, "/", func(name string) error {
		names = append(names, name)
		return nil
	})
	return names, err
}

func (b *bucket) list(ctx context.Context, folder, delimiter string, visit func(name string) error) error {
	pages := s3.NewListObjectsV2Paginator(b.client, &s3.ListObjectsV2Input{Bucket: &b.url.bucket, Prefix: optional(*b.key(folder)), Delimiter: optional(delimiter)})
	for top := *b.key(""); pages.HasMorePages(); {
		var page *s3.ListObjectsV2Output
		err := b.request(ctx, "list", folder, func(ctx context.Context) (err error) {
			page, err = pages.NextPage(ctx)
			return err
		})
		if err != nil {
			return err
		}
		var keys []*string
		for _, object := range page.Contents {
			keys = append(keys, object.Key)
		}
		for _, inner := range page.CommonPrefixes {
			keys = append(keys, inner.Prefix)
		}
		for _, key := range keys {
			if name := strings.TrimPrefix(aws.ToString(key), top); name != folder { // some consoles store a folder as an object
				if err := visit(name); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// optional leaves an empty text out of a request.
func optional(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}
