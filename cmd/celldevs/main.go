// Celldevs runs Parallel Cell-DEVS models. "celldevs help" lists its commands.
package main

import "github.com/celldevs/celldevs/cmd/celldevs/cli"

func main() { cli.Main() }
