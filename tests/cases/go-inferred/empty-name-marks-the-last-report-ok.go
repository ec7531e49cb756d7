package scan

type Progress struct{ scanned chan struct{} }

func New() *Progress { return &Progress{scanned: make(chan struct{})} }

func (p *Progress) Scanned() <-chan struct{} { return p.scanned }

func (p *Progress) Report(name string) {
	if name == "" {
		close(p.scanned)
	}
}
