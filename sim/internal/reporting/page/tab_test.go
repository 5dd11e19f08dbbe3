package page_test

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// startBrowser starts the one that CELLDEVS_BROWSER names, or else one on PATH.
func startBrowser(t *testing.T) context.Context {
	path := os.Getenv("CELLDEVS_BROWSER")
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		found, _ := exec.LookPath(name)
		path = cmp.Or(path, found)
	}
	if path == "" {
		t.Skip("skipped: there is no chromium on PATH, and CELLDEVS_BROWSER is not set")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.StartTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// A tab has one page open. The test fails if that writes to the console or asks for anything else.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, browser context.Context, path string, width int64) tab {
	ctx, closeTab := chromedp.NewContext(browser)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
	console, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	var listeners sync.WaitGroup
	listeners.Go(func() {
		for message, err := range console {
			if err == nil {
				t.Errorf("the console has %v", message)
			}
		}
	})
	listeners.Go(func() {
		own := 0
		for request, err := range requests {
			if err == nil && request.Request.URL == address {
				own++
			} else if err == nil {
				t.Errorf("the page asked for %.80s", request.Request.URL)
			}
		}
		if own != 1 {
			t.Errorf("saw %d requests for the page itself, want 1", own)
		}
	})
	t.Cleanup(func() {
		closeTab()
		cancel()
		listeners.Wait()
	})
	p := tab{t, ctx}
	p.do(chromedp.EmulateViewport(width, 900), chromedp.Navigate(address))
	p.await(`document.body.ariaBusy === "false"`)
	return p
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

// evaluate runs a script, in which elements go by their ids.
func evaluate[T any](p tab, script string) T {
	p.Helper()
	result, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		p.Fatalf("%s: %v", script, err)
	}
	return result
}

func (p tab) await(condition string) {
	p.Helper()
	for !evaluate[bool](p, condition) {
		time.Sleep(10 * time.Millisecond)
	}
}

func (p tab) text(id string) string {
	p.Helper()
	return evaluate[string](p, fmt.Sprintf("document.getElementById(%q).textContent", id))
}

func (p tab) expect(id, part string) {
	p.Helper()
	if got := p.text(id); !strings.Contains(got, part) {
		p.Errorf("#%s: got %q, want %q in it", id, got, part)
	}
}

// set gives a menu or a slider a value.
func (p tab) set(id string, value any) {
	p.Helper()
	evaluate[bool](p, fmt.Sprintf(`{ const e = document.getElementById(%q); e.value = "%v";
		e.dispatchEvent(new Event("input")); e.dispatchEvent(new Event("change")) }`, id, value))
	p.await(`document.body.ariaBusy === "false"`)
}

func (p tab) middleOf(row, column int) (x, y float64) {
	at := evaluate[[]float64](p, fmt.Sprintf(`{ const r = grid.getBoundingClientRect();
		[r.left + r.width * %d.5 / grid.width, r.top + r.height * %d.5 / grid.height] }`, column, row))
	return at[0], at[1]
}

// hover points at a pixel of the grid, and returns the cell and the value that the page tells.
func (p tab) hover(row, column int) (cell, value string) {
	p.Helper()
	x, y := p.middleOf(row, column)
	p.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	return p.text("cell"), p.text("value")
}

func (p tab) pixel(row, column int) string {
	return evaluate[string](p, fmt.Sprintf(`{ const copy = new OffscreenCanvas(1, 1).getContext("2d");
		copy.drawImage(grid, -%d, -%d); copy.getImageData(0, 0, 1, 1).data.join() }`, column, row))
}
