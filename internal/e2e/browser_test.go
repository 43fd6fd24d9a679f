//go:build unix

package main

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"leadoff/internal/testkit/eventually"
)

func browserPath(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("CHROME"), "chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("Chromium is not installed; make test installs it, or says how")
	return ""
}

// screen is the size of a device, in CSS pixels.
type screen struct {
	name   string
	width  int64
	height int64
}

var (
	tabletScreen = screen{"tablet", 1180, 820}
	phoneScreen  = screen{"phone", 390, 844}
)

// tab is a page in a headless browser of its own. The test fails if the page
// logs an error, throws, or asks another host for anything.
type tab struct {
	t     *testing.T
	ctx   context.Context
	host  atomic.Value
	close func() // may be called again

	mu       sync.Mutex
	expected []string // parts of the errors that the test brings about
	problems []string
}

func openTab(t *testing.T, address string, width, height int64) *tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browserPath(t)), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 { // Chromium will not start as root with its sandbox
		options = append(options, chromedp.NoSandbox)
	}
	b := &tab{t: t}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	ctx, closeTab := chromedp.NewContext(allocator, chromedp.WithListener(b.watch))
	b.ctx, b.close = ctx, func() { closeTab(); stopBrowser() }
	t.Cleanup(func() {
		b.close()
		b.mu.Lock()
		defer b.mu.Unlock()
		for _, problem := range b.problems {
			t.Error(problem)
		}
	})
	b.do(chromedp.EmulateViewport(width, height))
	b.visit(address)
	return b
}

func (b *tab) visit(address string) {
	b.t.Helper()
	page, _ := url.Parse(address)
	b.host.Store(page.Host)
	b.do(chromedp.Navigate(address))
}

func (b *tab) watch(event any) {
	problem := ""
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		problem = fmt.Sprintf("exception: %+v", e.ExceptionDetails.Exception)
	case *runtime.EventConsoleAPICalled:
		problem = fmt.Sprint("console.", e.Type)
	case *log.EventEntryAdded:
		problem = fmt.Sprintf("%s: %s %s", e.Entry.Level, e.Entry.Text, e.Entry.URL)
	case *network.EventRequestWillBeSent:
		if to, _ := url.Parse(e.Request.URL); to.Host != "" && to.Host != b.host.Load() {
			problem = "a request to " + e.Request.URL
		}
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	isExpected := slices.ContainsFunc(b.expected, func(part string) bool { return strings.Contains(problem, part) })
	if problem != "" && !isExpected {
		b.problems = append(b.problems, problem)
	}
}

func (b *tab) expectErrors(containing ...string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.expected = containing
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.await(fmt.Sprintf("$(%q) && !$(%[1]q).disabled", selector))
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

// eval returns an expression's value as text, or "" if it throws. $ is querySelector.
func (b *tab) eval(expression string) string {
	text, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("(($) => { try { return String("+expression+") } catch { return '' } })((s) => document.querySelector(s))"))
	return text
}

func (b *tab) await(condition string) {
	b.t.Helper()
	eventually.True(b.t, condition, func() bool { return b.eval("Boolean("+condition+")") == "true" })
}

// awaitText waits for an element to be visible with the text in it.
func (b *tab) awaitText(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf("$(%q).checkVisibility({visibilityProperty: true}) && $(%[1]q).textContent.includes(%q)", selector, text))
}

// enter sets a field as a person's typing and leaving it would.
func (b *tab) enter(selector, value string) {
	b.t.Helper()
	b.await(fmt.Sprintf("($(%q).value = %q, ['input', 'change'].every((e) => $(%[1]q).dispatchEvent(new Event(e, {bubbles: true}))))", selector, value))
}
