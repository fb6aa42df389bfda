// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ORIGINAL_H
#define STOCHASTIC_ORIGINAL_H

#include <string>

namespace ns3::stochastic
{

/// Ends the program with one line and exit status 2.
[[noreturn]] void Fail(const std::string& message);

/// @return the definition of the mangled @p name that this library hides, or null
void* FindOriginal(const char* name);

/// @return the same as a pointer to @p Function; fails if there is none
template <typename Function>
Function*
GetOriginal(const char* name)
{
    void* address = FindOriginal(name);
    if (!address)
    {
        Fail(std::string("no loaded library defines ") + name);
    }
    return reinterpret_cast<Function*>(address);
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_ORIGINAL_H
