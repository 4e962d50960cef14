package display

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

// KernelRegistered reports whether Jupyter knows the GoNB kernel. It looks in Jupyter's folders, since Debian packages
// "jupyter kernelspec" separately.
func KernelRegistered() bool {
	var paths struct{ Data []string }
	out, err := exec.Command("jupyter", "--paths", "--json").Output()
	return err == nil && json.Unmarshal(out, &paths) == nil && slices.ContainsFunc(paths.Data, func(dir string) bool {
		_, err := os.Stat(filepath.Join(dir, "kernels", "gonb", "kernel.json"))
		return err == nil
	})
}
