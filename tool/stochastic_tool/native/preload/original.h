// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ORIGINAL_H
#define STOCHASTIC_ORIGINAL_H

#include <atomic>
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

/// Remembers what GetOriginal() gave. It takes no lock, since waiting for one calls a hook.
template <typename Function>
class Original
{
  public:
    /// @return the definition of @p name that this library hides
    Function* Get(const char* name)
    {
        Function* const known = m_address.load(std::memory_order_relaxed);
        return known ? known : m_address = GetOriginal<Function>(name);
    }

  private:
    std::atomic<Function*> m_address{nullptr}; //!< null until the first call
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ORIGINAL_H
