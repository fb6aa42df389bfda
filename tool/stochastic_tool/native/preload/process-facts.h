// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PROCESS_FACTS_H
#define STOCHASTIC_PROCESS_FACTS_H

#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

// The library is loaded into shells and launchers too. These functions serve in any of them.

namespace ns3::stochastic
{

/// @return an environment variable, or @p otherwise
std::string GetVariable(const char* name, const char* otherwise = "");

/// @return the path of the running program
std::string GetProgramPath();

/// @return the paths of the program and its libraries
std::vector<std::string> ListObjects();

/// @return whether a library of ns-3 is loaded
bool IsNs3Process();

/// @return whether these @p words start Python with the script ./ns3 or ./waf
bool NamesLauncher(const std::vector<std::string>& words);

/// @return whether this process is ./ns3 or ./waf
bool IsLauncher();

/// Appends an event as TraceFile does, but keeps no file open, and skips what it has said before.
void ReportOnce(const char* kind, std::initializer_list<uint64_t> numbers, const std::string& text);

} // namespace ns3::stochastic

#endif // STOCHASTIC_PROCESS_FACTS_H
