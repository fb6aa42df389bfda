// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_CALLERS_H
#define STOCHASTIC_CALLERS_H

#include <atomic>
#include <cstdint>
#include <string>

// "The model" is the code that makes up a simulation: ns-3, the program and the program's own
// libraries. A launcher, Python and the system's libraries have their own uses for clocks and
// random numbers.

namespace ns3::stochastic
{

/// A place in the model that calls the C library. It needs no lock: a signal handler may call.
struct CallSite
{
    std::atomic<const void*> address; //!< where the call returns to
    std::atomic<bool> isModel;        //!< whether that lies in the model
    std::atomic<unsigned> reported;   //!< a bit for each thing that the tool was told about it
    std::atomic<int> clock;           //!< the Clock that it read, or 0
    std::atomic<int64_t> reading;     //!< what it last got from that
};

/// Enough for any model; further sites are not remembered.
constexpr size_t MAX_CALL_SITES = 1024;

/// The sites so far. An unused one has no address.
extern CallSite g_callSites[MAX_CALL_SITES];

/// @return the site of the call that returns to @p address, or null if it is not the model's
CallSite* FindModelSite(const void* address);

/// @return the return address of the first caller outside this library and the C++ library
const void* FindCaller();

/// @return whether @p address lies in the function with which ns-3 names a temporary directory
bool IsTemporaryName(const void* address);

/// @return whether @p address lies in a loaded file's segment with these @p flags, such as PF_X
bool IsLoaded(const void* address, unsigned flags);

/// @return a line "OFFSET IS_PROGRAM FILE" for native/symbols.py, with a newline before it
std::string DescribeAddress(const void* address);

/// @return such a line for each call on the stack
std::string DescribeStack();

} // namespace ns3::stochastic

#endif // STOCHASTIC_CALLERS_H
