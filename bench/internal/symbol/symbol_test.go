package symbol

import "testing"

func TestShortKeepsThePackagesName(t *testing.T) {
	for name, want := range map[string]string{
		"m.Cost":                                "m.Cost",
		"example.com/shop/cart.(*Cart).Add":     "cart.(*Cart).Add",
		"example.com/shop/v5.(*node).find":      "shop/v5.(*node).find",
		"example.com/shop/v5/cart.New":          "cart.New",
		"example.com/shop/v5x.New":              "v5x.New",
		"example.com/shop.Map[example.com/a.T]": "shop.Map[example.com/a.T]",
	} {
		if got := Short(name); got != want {
			t.Errorf("Short(%q) = %q, want %q", name, got, want)
		}
	}
}
