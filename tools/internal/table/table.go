// Package table prints the Markdown tables of the benchmark and of the validation.
package table

import (
	"fmt"
	"strings"
)

// Header starts a table.
func Header(titles ...any) {
	Row(titles...)
	fmt.Println(strings.Repeat("|---", len(titles)) + "|")
}

// Row prints one row.
func Row(cells ...any) {
	for _, c := range cells {
		fmt.Printf("| %v ", c)
	}
	fmt.Println("|")
}

// Percent formats a fraction.
func Percent(v float64) string { return fmt.Sprintf("%.2g %%", 100*v) }

// Megabytes formats a size.
func Megabytes(bytes float64) string { return fmt.Sprintf("%.4g MB", bytes/1e6) }
