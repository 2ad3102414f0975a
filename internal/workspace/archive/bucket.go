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

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go"
)

// bucket is an archive in an S3-compatible store.
type bucket struct {
	url    *bucketURL
	client *s3.Client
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

// request makes one exchange with the store, and names the file if it fails. Every exchange goes through here.
func (b *bucket) request(ctx context.Context, op, name string, exchange func(context.Context) error) error {
	if err := exchange(ctx); err != nil {
		return &fs.PathError{Op: op, Path: b.Locate(name), Err: err}
	}
	return nil
}

// absent tells whether the store answered that a file is not there to be read.
func absent(err error) bool {
	var answer smithy.APIError
	if !errors.As(err, &answer) {
		return false
	}
	switch answer.ErrorCode() {
	case "NoSuchKey", "NotFound", "NoSuchBucket": // NotFound is a 404 with no body
		return true
	}
	return false
}

func (b *bucket) Read(ctx context.Context, name string) (data []byte, err error) {
	err = b.request(ctx, "read", name, func(ctx context.Context) error {
		object, err := b.client.GetObject(ctx, &s3.GetObjectInput{Bucket: &b.url.bucket, Key: b.key(name)})
		if absent(err) {
			return fs.ErrNotExist
		} else if err != nil {
			return err
		}
		defer object.Body.Close()
		data, err = io.ReadAll(object.Body)
		return err
	})
	return data, err
}

func (b *bucket) Write(ctx context.Context, name string, data []byte) error {
	contentType := mime.TypeByExtension(path.Ext(name))
	if contentType == "" {
		contentType = http.DetectContentType(data)
	}
	return b.request(ctx, "write", name, func(ctx context.Context) error {
		_, err := b.client.PutObject(ctx, &s3.PutObjectInput{
			Bucket: &b.url.bucket, Key: b.key(name), Body: bytes.NewReader(data), ContentType: &contentType,
			ServerSideEncryption: b.url.encryption, SSEKMSKeyId: optional(b.url.kmsKey),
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
	prefix := *b.key("")
	pages := s3.NewListObjectsV2Paginator(b.client, &s3.ListObjectsV2Input{Bucket: &b.url.bucket, Prefix: optional(prefix)})
	for pages.HasMorePages() {
		var page *s3.ListObjectsV2Output
		err := b.request(ctx, "list", "", func(ctx context.Context) (err error) {
			page, err = pages.NextPage(ctx)
			return err
		})
		if err != nil {
			return err
		}
		for _, object := range page.Contents {
			name := strings.TrimPrefix(aws.ToString(object.Key), prefix)
			if name == Marker || name == "" || strings.HasSuffix(name, "/") { // some consoles store a folder as an object
				continue
			}
			if err := visit(name); err != nil {
				return err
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
