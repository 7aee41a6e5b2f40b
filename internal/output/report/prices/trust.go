package prices

import (
	"example.com/gamma/dropoff"
	"example.com/gamma/internal/study/sections"
)

// HasFewFirms is [dropoff.Identification.HasFewFirms].
func HasFewFirms(id dropoff.Identification) bool { return id.HasFewFirms() }

// IsThin is [sections.Dropoff.HasFewFirms].
func IsThin(d *sections.Dropoff) bool { return d.HasFewFirms() }
