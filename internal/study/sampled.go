package study

import (
	"context"
	"slices"

	"example.com/gamma/dropoff"
	"example.com/gamma/futures"
	"example.com/gamma/gamma"
	"example.com/gamma/internal/study/lines"
	"example.com/gamma/internal/support/parallel"
)

// sampledThetas returns each firm's influence on the estimates that share firms. One that has no sandwich,
// as by LAD or from one firm, is left out.
func (r *Result) sampledThetas(ctx context.Context) ([]gamma.Sampled, error) {
	figures := r.Figures()
	var all []gamma.Sampled
	for _, id := range lines.SampledIDs(r.Settings) {
		if f, has := figures[id]; has {
			all = append(all, gamma.Sampled{ID: id, Theta: f.Value})
		}
	}
	err := parallel.For(ctx, len(all), func(i int) {
		all[i].Influence, _ = r.firmInfluence(ctx, all[i].ID)
	})
	return slices.DeleteFunc(all, func(s gamma.Sampled) bool { return s.Influence == nil }), err
}

func (r *Result) firmInfluence(ctx context.Context, id string) (map[string]float64, error) {
	s := r.Settings
	if id == lines.ShareFutures {
		return futures.FirmInfluence(ctx, r.Futures.Ledger, s.FuturesMethod())
	}
	spec := lines.Lookup(s, id).Spec(s.Plain().Spec())
	events, err := r.sample.Usable(spec)
	if err != nil {
		return nil, err
	}
	return dropoff.FirmInfluence(ctx, events, spec)
}
