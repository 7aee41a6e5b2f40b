//go:build !linux && !darwin

package atomicfs

import "errors"

func exchange(_, _ string) error { return errors.ErrUnsupported }
