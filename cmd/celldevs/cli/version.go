package cli

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/celldevs/celldevs/rules"
)

func init() {
	register(command{"version", "print the version, commit and kernel set", `celldevs version

Prints what this program was built from, and the kernels that it uses on this
processor. CELLDEVS_KERNELS chooses another set.

Example:
  celldevs version`, printVersion})
}

// releaseCommit is set by scripts/release, since Go does not record the commit of every kind of checkout.
var releaseCommit string

func printVersion(in *invocation, args []string) error {
	if _, err := in.parse(args); err != nil {
		return err
	}
	version, commit := "unknown", "unknown"
	if build, ok := debug.ReadBuildInfo(); ok {
		version, commit = origin(build)
	}
	kernels, err := rules.KernelsNamed(os.Getenv("CELLDEVS_KERNELS"))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(in.stdout, "celldevs %s\ncommit   %s\nbuilt    %s %s/%s\nkernels  %s (this processor runs %s)\n",
		version, cmp.Or(releaseCommit, commit), runtime.Version(), runtime.GOOS, runtime.GOARCH, kernels.Name(), strings.Join(rules.KernelSets(), ", "))
	return err
}

// origin returns the version and commit of celldevs itself, also in a program that imports it.
func origin(build *debug.BuildInfo) (version, commit string) {
	const path = "github.com/celldevs/celldevs"
	module := &build.Main
	for _, dependency := range build.Deps {
		if dependency.Path == path {
			module = dependency
		}
	}
	if module.Replace != nil {
		module = module.Replace
	}
	version, commit = cmp.Or(module.Version, "(devel)"), "unknown"
	// A version that names no tag ends with the start of its commit.
	if parts := strings.Split(version, "-"); len(parts) >= 3 && len(parts[len(parts)-1]) == 12 {
		commit = parts[len(parts)-1]
	}
	for _, setting := range build.Settings {
		if setting.Key == "vcs.revision" && module == &build.Main {
			commit = setting.Value
		}
	}
	return version, commit
}
