//go:build !cgo

package viewer

import (
	"strings"
	"testing"
)

func TestRunNamesTheRemedy(t *testing.T) {
	if err := Run(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), "cgo") || !strings.Contains(err.Error(), "glint render") {
		t.Errorf("Run returns %v", err)
	}
}
