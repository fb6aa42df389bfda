// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_BENCHMARKS_H
#define STOCHASTIC_BENCHMARKS_H

// A benchmark is named GROUP/CANDIDATE. The candidates of a group whose names start with "stock"
// are ns-3's own, and the summary gives each of the others as a ratio to the fastest of them.
// It does the same for those that start with "boost".

namespace ns3::stochastic
{

/// Every generator and sampling method, with GSL and Boost.Random as peers.
void RegisterDrawBenchmarks();

/// A job of the parallel-streams model, and the hold model.
void RegisterQueueBenchmarks();

/// The stock uniform variable under `stochastic run --generator`. @return whether that is in force
bool RegisterSwapBenchmarks();

} // namespace ns3::stochastic

#endif // STOCHASTIC_BENCHMARKS_H
