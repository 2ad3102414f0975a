package archive

import (
	"context"
	"errors"

	"github.com/aws/aws-sdk-go-v2/aws"
	"github.com/aws/aws-sdk-go-v2/aws/ratelimit"
	"github.com/aws/aws-sdk-go-v2/aws/retry"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/credentials/stscreds"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/sts"
)

// client lays the URL's options over the SDK's own settings, from its variables and files.
func (u *bucketURL) client(ctx context.Context) (*s3.Client, error) {
	settings, err := config.LoadDefaultConfig(ctx, u.overrideSettings)
	if err != nil {
		return nil, err
	}
	if u.role.arn != "" {
		if settings.Region == "" {
			return nil, errors.New("the option role needs a region: add the option region, or set $AWS_REGION")
		}
		settings.Credentials = aws.NewCredentialsCache(u.role.credentials(sts.NewFromConfig(settings)))
	}
	return s3.NewFromConfig(settings, u.address, quiet), nil
}

// quiet keeps the SDK from printing a line for each file that is stored without a checksum.
func quiet(o *s3.Options) { o.DisableLogOutputChecksumValidationSkipped = true }

func (u *bucketURL) overrideSettings(o *config.LoadOptions) error {
	o.Region, o.SharedConfigProfile = u.region, u.profile
	o.RequestChecksumCalculation, o.ResponseChecksumValidation = u.requestChecksums, u.responseChecksums
	o.Retryer = u.retryer
	if u.anonymous {
		o.Credentials = aws.AnonymousCredentials{}
	}
	if u.dualStack {
		o.UseDualStackEndpoint = aws.DualStackEndpointStateEnabled
	}
	if u.fips {
		o.UseFIPSEndpoint = aws.FIPSEndpointStateEnabled
	}
	return nil
}

// retryer rations retries only when asked to: the SDK's own ration runs out when many writes fail at once.
func (u *bucketURL) retryer() aws.Retryer {
	return retry.NewStandard(func(o *retry.StandardOptions) {
		o.RateLimiter = ratelimit.None
		if u.retryTokens > 0 {
			o.RateLimiter = ratelimit.NewTokenRateLimit(uint(u.retryTokens))
		}
	})
}

// address says where requests go.
func (u *bucketURL) address(o *s3.Options) {
	o.UsePathStyle, o.UseAccelerate, o.EndpointOptions.DisableHTTPS = u.pathStyle, u.accelerate, u.plainHTTP
	if u.endpoint == "" {
		return
	}
	o.BaseEndpoint = &u.endpoint
	// These choose among Amazon's hosts, and the SDK refuses them beside a host that is given.
	o.UseAccelerate = false
	o.EndpointOptions.UseDualStackEndpoint = aws.DualStackEndpointStateDisabled
	o.EndpointOptions.UseFIPSEndpoint = aws.FIPSEndpointStateDisabled
	if u.fixedHost {
		o.UsePathStyle, o.EndpointOptions.DisableHTTPS = true, false
	}
}

func (r role) credentials(tokens *sts.Client) aws.CredentialsProvider {
	if r.tokenFile == "" {
		return stscreds.NewAssumeRoleProvider(tokens, r.arn, func(o *stscreds.AssumeRoleOptions) {
			o.RoleSessionName, o.Duration, o.ExternalID = r.session, r.duration, optional(r.externalID)
		})
	}
	return stscreds.NewWebIdentityRoleProvider(tokens, r.arn, stscreds.IdentityTokenFile(r.tokenFile), func(o *stscreds.WebIdentityRoleOptions) {
		o.RoleSessionName, o.Duration = r.session, r.duration
	})
}
