package quit

import "os"

func Now() { os.Exit(1) }
