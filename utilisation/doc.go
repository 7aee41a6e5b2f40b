// Package utilisation measures how many franking credits are distributed, and how many of those can
// be used. It does no I/O.
//
//   - From tax statistics: gather [Figure] values with [NewStatistics], then call [Statistics.Window],
//     [Statistics.Annual] or [Statistics.Cumulative].
//   - From who owns equity: [Ownership] turns [Holding] values into domestic shares by quarter.
//   - From classes of investor: [Aggregate].
//   - From company accounts: [FromAccounts].
//
// A figure that is missing is never taken as zero: the rate that needs it is nil, and a warning says why.
package utilisation
