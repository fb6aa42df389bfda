// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PROCESS_POOL_H
#define STOCHASTIC_PROCESS_POOL_H

/**
 * @file
 * @ingroup stochastic-helper
 */

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

struct ProcessOutcome
{
    std::string output; //!< what the task returned; empty if it failed
    std::string error;  //!< what it threw, or how its process ended; empty if it returned
};

/// @return the cores that this process may use
unsigned CountCores();

/// Calls task(0) to task(count - 1), each in a forked process, @p workers at a time.
std::vector<ProcessOutcome> RunInProcesses(size_t count,
                                           unsigned workers,
                                           const std::function<std::string(size_t)>& task,
                                           const std::function<void(uint64_t)>& progress);

} // namespace ns3::stochastic

#endif // STOCHASTIC_PROCESS_POOL_H
