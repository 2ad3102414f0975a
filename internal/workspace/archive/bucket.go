package archive

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/url"
	"path"
	"strings"

	"gocloud.dev/blob"
	"gocloud.dev/gcerrors"
)

// bucket is an archive in an S3-compatible store. The program links the driver, which is large, and this package does not.
type bucket struct {
	blobs *blob.Bucket
	where string // without the URL's options
}

func openBucket(ctx context.Context, documents string) (Archive, error) {
	u, err := url.Parse(documents)
	if err != nil || u.Scheme != "s3" || u.Host == "" || u.User != nil || strings.Contains(u.Path, "@") {
		return nil, errors.New("documents: expected a folder, or s3://BUCKET/FOLDER?OPTION=VALUE; keys go in $AWS_ACCESS_KEY_ID and $AWS_SECRET_ACCESS_KEY")
	}
	options := u.Query()
	prefix := strings.TrimPrefix(path.Join("/", u.Path, options.Get("prefix"))+"/", "/")
	prefix = strings.TrimPrefix(prefix, "/")
	options.Del("prefix")
	b := &bucket{where: "s3://" + u.Host + "/" + prefix}
	if b.blobs, err = blob.OpenBucket(ctx, "s3://"+u.Host+"?"+options.Encode()); err != nil {
		return nil, fmt.Errorf("documents: %w", err)
	}
	b.blobs = blob.PrefixedBucket(b.blobs, prefix)
	return b, nil
}

func (b *bucket) Locate(name string) string { return b.where + name }

func (b *bucket) Close() error { return b.blobs.Close() }

// failure names the file, and gives the error for a missing one that a folder would.
func (b *bucket) failure(op, name string, err error) error {
	if err == nil {
		return nil
	}
	if op == "read" && gcerrors.Code(err) == gcerrors.NotFound {
		err = fs.ErrNotExist
	}
	return &fs.PathError{Op: op, Path: b.Locate(name), Err: err}
}

func (b *bucket) Read(ctx context.Context, name string) ([]byte, error) {
	data, err := b.blobs.ReadAll(ctx, name)
	return data, b.failure("read", name, err)
}

func (b *bucket) Write(ctx context.Context, name string, data []byte) error {
	return b.failure("write", name, b.blobs.WriteAll(ctx, name, data, &blob.WriterOptions{ContentType: mime.TypeByExtension(path.Ext(name))}))
}

func (b *bucket) Remove(ctx context.Context, name string) error {
	return b.failure("remove", name, b.blobs.Delete(ctx, name))
}

// Sync has nothing to wait for: a store answers a write once it is durable.
func (b *bucket) Sync(context.Context) error { return nil }

func (b *bucket) List(ctx context.Context, visit func(name string) error) error {
	objects := b.blobs.List(nil)
	for {
		object, err := objects.Next(ctx)
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return b.failure("list", "", err)
		case object.Key == Marker || object.Key == "" || strings.HasSuffix(object.Key, "/"): // some consoles store a folder as an object
			continue
		}
		if err := visit(object.Key); err != nil {
			return err
		}
	}
}
