package report

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/forestcarbon/forestcarbon/internal/dev/storetest"
)

// checkAccessibility runs axe-core, which .ci/run installs, on the page with all its tables open.
func (b *tab) checkAccessibility(t *testing.T) {
	path := cmp.Or(os.Getenv("FORESTCARBON_AXE"), "../../../.tools/node_modules/axe-core/axe.min.js")
	axe, err := os.ReadFile(path)
	if err != nil {
		t.Skip("axe-core is not installed; run npm install --prefix .tools axe-core, or set FORESTCARBON_AXE")
	}
	evaluate[bool](t, b, string(axe)+";true")
	violations := evaluate[string](t, b, `(async () => {
		document.querySelectorAll("main details").forEach((details) => details.open = true);
		const result = await axe.run({resultTypes: ["violations"], preload: false});
		return result.violations.map((v) => v.id + ": " + v.nodes[0].html).join("\n");
	})()`)
	if violations != "" {
		t.Error(violations)
	}
}

func (b *tab) checkKeyboard(t *testing.T) {
	tipAfter := func(keys string) string {
		storetest.Must(t, chromedp.Do(b.ctx, chromedp.KeyEvent(keys)))
		return evaluate[string](t, b, `document.activeElement.querySelector(".tip").textContent`)
	}
	evaluate[bool](t, b, `document.querySelector("#growing-stock .drawing").focus(), true`)
	wantText(t, tipAfter(kb.End+kb.ArrowLeft), "2002 (million m³)", "149.6")
	if tip := tipAfter(kb.Escape); tip != "" {
		t.Errorf("Escape leaves %q", tip)
	}
	mute := evaluate[string](t, b, `[...document.querySelectorAll(".drawing")].filter((drawing) => {
		drawing.dispatchEvent(new KeyboardEvent("keydown", {key: "Home"}));
		const tip = drawing.querySelector(".tip").textContent;
		drawing.dispatchEvent(new Event("blur"));
		return drawing.tabIndex < 0 || !/\d/.test(tip) || /NaN|undefined/.test(tip);
	}).map((drawing) => drawing.parentElement.id).join()`)
	if mute != "" {
		t.Errorf("the keyboard cannot read %s", mute)
	}
	evaluate[bool](t, b, `document.querySelector("#growing-stock [data-values]").click(), true`)
	b.wantText(t, "#growing-stock .values", "2002\t149.6")
}

func (b *tab) checkTouch(t *testing.T) {
	got := evaluate[string](t, b, `(() => {
		const drawing = document.querySelector("#growing-stock .drawing");
		const tip = drawing.querySelector(".tip");
		const box = drawing.getBoundingClientRect();
		const touch = {pointerType: "touch", bubbles: true, clientX: box.x + 99, clientY: box.y + 99};
		function isOpenAfterTap(element) {
			element.dispatchEvent(new PointerEvent("pointerdown", touch));
			element.dispatchEvent(new PointerEvent("pointerup", touch));
			return tip.textContent !== "";
		}
		return [drawing, drawing, drawing, tip, drawing, document.body].map(isOpenAfterTap).join();
	})()`)
	if got != "true,false,true,false,true,false" {
		t.Errorf("after each tap the tip is open: %s", got)
	}
}

// checkTablesFit fails for a table that is cut off without a word.
func (b *tab) checkTablesFit(t *testing.T) {
	clipped := evaluate[string](t, b, `[...document.querySelectorAll("details[open] > .scroll")]
		.filter((e) => e.scrollWidth > e.clientWidth + 1 && !e.matches(".overflows")).map((e) => e.ariaLabel).join()`)
	if clipped != "" {
		t.Errorf("these are clipped: %s", clipped)
	}
}

// find sets a section's search and then its lists, and returns the items that are left.
func (b *tab) find(t *testing.T, section string, values ...string) string {
	t.Helper()
	return evaluate[string](t, b, fmt.Sprintf(`(() => {
		const section = document.getElementById("section-%s");
		const values = %q.split("/");
		section.querySelectorAll(".finder :is(input, select)").forEach((field, i) => field.value = values[i] ?? "");
		section.querySelector(".finder").dispatchEvent(new Event("input"));
		return [...section.querySelectorAll("[data-facets]")].filter((item) => item.checkVisibility())
			.map((item) => item.textContent.replace(/\s+/g, " ")).join("\n");
	})()`, section, strings.Join(values, "/")))
}

func (b *tab) checkCoefficientFinder(t *testing.T) {
	for want, values := range map[string][]string{
		"factor compartment=stem_wood 0.4": {"A BOOK"},
		"turnover compartment=foliage 0.5": {"", "", "foliage", "litter", "user"},
	} {
		got := b.find(t, "coefficients", values...)
		if !strings.HasPrefix(got, want) || strings.Contains(got, "\n") {
			t.Errorf("%q finds %q, want %q", values, got, want)
		}
	}
	b.find(t, "coefficients")
}

// printed returns the text of each printed page.
func (b *tab) printed(t *testing.T) []string {
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("pdftotext is not installed")
	}
	pdf, err := chromedp.Call(b.ctx, cdppage.PrintToPDF, cdppage.PrintToPDFParams{PreferCSSPageSize: new(true)})
	storetest.Must(t, err)
	cmd := exec.CommandContext(t.Context(), "pdftotext", "-raw", "-", "-")
	cmd.Stdin = bytes.NewReader(pdf.Data)
	text, err := cmd.Output()
	storetest.Must(t, err)
	return strings.Split(strings.TrimSuffix(string(text), "\f"), "\f")
}

// checkPrint checks that each page of a draft says so, and that charts and tables are with their headings.
func (b *tab) checkPrint(t *testing.T, p *page) {
	squeezed := func(text string) string { return regexp.MustCompile(`[^\pL\d]`).ReplaceAllString(text, "") }
	pages := b.printed(t)
	for i := range pages {
		wantText(t, pages[i], "DRAFT, not published")
		pages[i] = squeezed(pages[i])
	}
	together := func(first, second string) {
		for _, text := range pages {
			_, after, found := strings.Cut(text, squeezed(first))
			if found && strings.Contains(after, squeezed(second)) {
				return
			}
		}
		t.Errorf("no page has both %q and %q", first, second)
	}
	for _, s := range p.Sections {
		if len(s.Charts) > 0 {
			together(s.Title, fmt.Sprint("Figure ", s.Charts[0].Number, s.Charts[0].Title))
		}
		for _, c := range s.Charts {
			together(fmt.Sprint("Figure ", c.Number, c.Title), c.Caption)
		}
		for _, g := range s.Grids {
			together(g.Caption, strings.Join(g.Rows[len(g.Rows)-1], ""))
		}
	}
}
