// Release builds one archive of graphtsp for each system into dist/, with a list of checksums.
// Run it from the top of a clone:
//
//	go run ./internal/dev/release
//	go run ./internal/dev/release -targets linux/amd64
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/graphtsp/graphtsp/internal/dev/shipped"
)

const (
	program    = "./cmd/graphtsp"
	allTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
)

func main() {
	targets := flag.String("targets", allTargets, "the systems to build for")
	folder := flag.String("o", "dist", "the `folder` for the archives")
	flag.Parse()
	if err := release(strings.Split(*targets, ","), *folder); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(targets []string, folder string) error {
	common, err := commonFiles()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		name, data, err := archiveFor(target, common)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), data, 0o666)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
		fmt.Println(filepath.Join(folder, name))
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums, 0o666)
}

func archiveFor(target string, common []entry) (name string, data []byte, err error) {
	system, processor, _ := strings.Cut(target, "/")
	scratch, err := os.MkdirTemp("", "graphtsp-release")
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	binary, pack, extension := entry{name: "graphtsp", mode: 0o755}, packTar, ".tar.gz"
	if system == "windows" {
		binary.name, pack, extension = "graphtsp.exe", packZip, ".zip"
	}
	path, env := filepath.Join(scratch, binary.name), []string{shipped.Environment, "GOOS=" + system, "GOARCH=" + processor}
	if _, err := goTool(env, shipped.Build(".", path, program)...); err != nil {
		return "", nil, err
	}
	if binary.data, err = os.ReadFile(path); err != nil {
		return "", nil, err
	}
	stem := "graphtsp-" + system + "-" + processor
	data, err = pack(stem, append([]entry{binary}, common...))
	return stem + extension, data, err
}

// commonFiles are the manual, the samples and the licences.
func commonFiles() ([]entry, error) {
	page, err := goTool(nil, "run", program, "manual")
	if err != nil {
		return nil, err
	}
	notices, err := licences()
	if err != nil {
		return nil, err
	}
	files := []entry{{"graphtsp.1", page, 0o644}, {"THIRD-PARTY-LICENSES", notices, 0o644}}
	for _, top := range []string{"README.md", "LICENSE", "docs", "samples"} {
		err := filepath.WalkDir(top, func(path string, d fs.DirEntry, err error) error {
			if err != nil || d.IsDir() {
				return err
			}
			data, err := os.ReadFile(path)
			files = append(files, entry{filepath.ToSlash(path), data, 0o644})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

func goTool(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(cmd.Environ(), env...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return out, nil
}
