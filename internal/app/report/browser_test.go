package report

import (
	"bytes"
	"context"
	"encoding/xml"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/forestcarbon/forestcarbon/internal/dev/projecttest"
	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

// tab is a page in Chromium, with all that it logged or requested.
type tab struct {
	ctx        context.Context
	downloads  string
	mu         sync.Mutex
	complaints []string
}

func openBrowser(t *testing.T) *tab {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"))...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := &tab{ctx: ctx, downloads: t.TempDir()}
	storetest.Must(t, chromedp.Listen(ctx, b.record))
	_, err = chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: b.downloads,
	})
	storetest.Must(t, err)
	return b
}

func (b *tab) record(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, fmt.Sprintf("console: %s", e.Args[0].Value))
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, "exception: "+e.ExceptionDetails.Exception.Description)
	case *log.EventEntryAdded:
		b.complaints = append(b.complaints, "log: "+e.Entry.Text)
	case *network.EventRequestWillBeSent:
		url := e.Request.URL
		isInline := strings.HasPrefix(url, "data:") || strings.HasPrefix(url, "blob:")
		if !isInline && !strings.HasSuffix(url, "/report.html") {
			b.complaints = append(b.complaints, "request: "+url)
		}
	}
}

// takeComplaints returns those since it was last called.
func (b *tab) takeComplaints() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	all := strings.Join(b.complaints, "\n")
	b.complaints = nil
	return all
}

func (b *tab) show(t *testing.T, p *page, width int64) {
	t.Helper()
	var html bytes.Buffer
	storetest.Must(t, p.write(&html))
	path := filepath.Join(t.TempDir(), "report.html")
	storetest.Must(t, os.WriteFile(path, html.Bytes(), 0o600))
	storetest.Must(t, chromedp.Do(b.ctx, chromedp.EmulateViewport(width, 900), chromedp.Navigate("file://"+path)))
	t.Cleanup(func() {
		if complaints := b.takeComplaints(); complaints != "" {
			t.Error(complaints)
		}
	})
}

func evaluate[T any](t *testing.T, b *tab, script string) T {
	t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	storetest.Must(t, err)
	return value
}

func (b *tab) wantText(t *testing.T, selector string, texts ...string) {
	t.Helper()
	got := evaluate[string](t, b,
		fmt.Sprintf(`(e => e.innerText ?? e.textContent)(document.querySelector(%q))`, selector))
	for _, want := range texts {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in %s: %s", want, selector, got)
		}
	}
}

// save clicks a chart's button and returns the file.
func (b *tab) save(t *testing.T, id, name string) []byte {
	t.Helper()
	format := filepath.Ext(name)[1:]
	button := "#" + id + " [data-save=" + format + "]"
	evaluate[bool](t, b, fmt.Sprintf(`document.querySelector(%q).scrollIntoView({block: "center"}), true`, button))
	storetest.Must(t, chromedp.Do(b.ctx, chromedp.Click(chromedp.CSS(button))))
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(20 * time.Millisecond) {
		if content, _ := os.ReadFile(filepath.Join(b.downloads, name)); len(content) > 0 {
			return content
		}
	}
	saved, _ := filepath.Glob(filepath.Join(b.downloads, "*"))
	t.Fatalf("%s was not saved as %s, but there is %q: %s", id, name, saved, b.takeComplaints())
	return nil
}

// drawEverything chooses the last of each list, and fails unless each chart is drawn
// and the page fits its window.
func (b *tab) drawEverything(t *testing.T, p *page) {
	t.Helper()
	b.checkTablesFit(t)
	got := evaluate[[2]int](t, b, `(() => {
		const drawn = document.querySelectorAll("figure .drawing > svg").length;
		for (const s of document.querySelectorAll("[data-selector]")) {
			s.selectedIndex = s.length - 1;
			s.dispatchEvent(new Event("change"));
		}
		return [drawn, document.documentElement.scrollWidth - innerWidth];
	})()`)
	if got[0] != len(p.Charts()) || got[1] > 0 {
		t.Errorf("%d of %d charts are drawn, and the page is %d px too wide", got[0], len(p.Charts()), got[1])
	}
}

func TestInChromium(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	s := storetest.Lock(t, t.TempDir())
	before := paper.Store(t, s, "stages.biomass.carbon_fraction=0.4")
	run := paper.Store(t, s, "uncertainty.draws=200", "uncertainty.sobol_draws=64")
	p := built(t, s, Options{Run: run.ID, Against: before.ID, Attribute: true})

	t.Run("the numbers, by region, with names as text", func(t *testing.T) {
		b.show(t, p, 1200)
		low := p.viewOf("net-co2", "0").Layers[0].Low[3]
		high := p.viewOf("net-co2", "0").Layers[0].High[3]
		if !(low < -4.4 && -4.4 < high) {
			t.Errorf("the band is %v to %v", low, high)
		}
		b.wantText(t, "#answer", "net sink of 4.40 million", fmt.Sprintf("−%.2f to −%.2f", -low, -high),
			"<b>all</b> forest")
		b.wantText(t, "#section-coefficients", "<i>a book</i>")
		evaluate[bool](t, b, `(() => {
			const select = document.querySelector("[data-selector=region]");
			select.value = 1;
			return select.dispatchEvent(new Event("change"));
		})()`)
		b.wantText(t, "#answer", "the forest in the region “"+hostile+"” was a net sink of 5.50")
		b.wantText(t, "#net-co2 h3", hostile)
		b.wantText(t, "#against-reported", "no such figures for this region. Choose “All regions” at the top.")
		got := evaluate[string](t, b, `[document.title, document.scripts.length, document.images.length].join()`)
		if got != "Draft: </title><script>paper: Forest carbon budget, 2000–2003,5,0" {
			t.Errorf("the title, scripts and images are %s", got)
		}
	})
	t.Run("pointing and saving", func(t *testing.T) {
		b.show(t, p, 1200)
		at := evaluate[[2]float64](t, b, `(() => {
			const dot = document.querySelector("#growing-stock [data-mark=dot] circle:last-child");
			dot.scrollIntoView({block: "center"});
			const box = dot.getBoundingClientRect();
			return [box.x + box.width / 2, box.y];
		})()`)
		storetest.Must(t, chromedp.Do(b.ctx, chromedp.MouseEvent(chromedp.MouseMoved, at[0], at[1])))
		_, err := chromedp.Run(b.ctx,
			chromedp.Poll[string](`document.querySelector("#growing-stock .tip").textContent`))
		storetest.Must(t, err)
		b.wantText(t, "#growing-stock .tip", "2002", "million m³", "149.6")

		const place = "title-script-paper_All-regions_"
		net := place + "net-co2_2001-2003_million-t-CO2-per-year_" + p.Stamp.Run + "_draft"
		budget := place + "budget_2001-2003_million-t-C_" + p.Stamp.Run + "_draft"
		wantText(t, string(b.save(t, "net-co2", net+".csv")),
			"series,year,value,low_95,high_95,unit,basis,country,region,chart,years,run,status\n",
			"Net emission,2003,-4.4,-", "=official,2002,-3,,", "per year,extrapolated,</title><script>paper,"+
				"All regions,Net emission of carbon dioxide,2001–2003,"+p.Stamp.Run+",draft\n")
		wantText(t, string(b.save(t, "budget", budget+".csv")),
			"Living biomass,37.4,million t C,", "Change of biomass,1.2,million t C per year,")

		var root struct{ XMLName xml.Name }
		svg := b.save(t, "net-co2", net+".svg")
		err = xml.Unmarshal(svg, &root)
		isSVG := err == nil && root.XMLName.Space == "http://www.w3.org/2000/svg"
		if !isSVG || !bytes.Contains(svg, []byte("95 % interval")) {
			t.Errorf("the SVG is %v: %v", root, err)
		}
		wantText(t, string(svg), "DRAFT", "&lt;script&gt;paper · All regions · 2001–2003", p.Stamp.Run)
		picture, err := png.DecodeConfig(bytes.NewReader(b.save(t, "budget", budget+".png")))
		if err != nil || picture.Width != 2560 {
			t.Errorf("the PNG is %+v: %v", picture, err)
		}
		t.Run("keyboard", b.checkKeyboard)
		t.Run("coefficients", b.checkCoefficientFinder)
		t.Run("print", func(t *testing.T) { b.checkPrint(t, p) })
		t.Run("accessibility", b.checkAccessibility)
	})
	t.Run("on a phone", func(t *testing.T) {
		b.show(t, p, 360)
		b.checkTouch(t)
		b.drawEverything(t, p)
	})
	t.Run("countries on a phone", func(t *testing.T) {
		b.show(t, pageOf(t, countries()), 360)
		b.checkTablesFit(t)
		b.wantText(t, "#against-reported", "no such figures for the whole. Choose a country at the top.")
		if found := b.find(t, "ranking", "c2", "Asia"); strings.Count(found, "\n") != 1 {
			t.Errorf("want C22 and C20, got %s", found)
		}
		evaluate[bool](t, b, `document.querySelector("#section-ranking th:nth-child(4) button").click(),
			document.querySelector("#section-ranking th:nth-child(4) button").click(), true`)
		wantText(t, b.find(t, "ranking")[:20], "<i>Land</i> A (C00)")
		evaluate[bool](t, b, `document.querySelector("#section-ranking td a").click(), true`)
		b.wantText(t, "#answer", "the forest of <i>Land</i> A (C00) was a net source")
		b.wantText(t, "#against-reported h3", "(C00), Living biomass")
		t.Run("accessibility", b.checkAccessibility)
	})
	for example, id := range map[string]string{
		"starter": "soil", "czech": "factors-fit", "iceland": "allometry-fit", "understorey": "understorey-fit",
		"needles": "needles-fit", "satellite": "satellite-residuals",
	} {
		t.Run(example, func(t *testing.T) {
			p := pageOf(t, projecttest.Example(t, example))
			if p.viewOf(id, "0") == nil {
				t.Errorf("there is no chart %s", id)
			}
			b.show(t, p, 360)
			b.drawEverything(t, p)
		})
	}
	t.Run("the test notices a request and an error", func(t *testing.T) {
		b.show(t, p, 1200)
		evaluate[bool](t, b, `new Promise((done) => {
			console.error("planted");
			const image = new Image();
			image.onerror = () => done(true);
			image.src = "planted.png";
		})`)
		wantText(t, b.takeComplaints(), `console: "planted"`, "planted.png")
	})
}
