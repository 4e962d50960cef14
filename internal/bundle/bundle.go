// Package bundle carries the library's source and notebooks from the module's root, where they can be embedded, to the command.
package bundle

import "io/fs"

// Files is set by the module's root package.
var Files fs.FS
