// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INPUT_ERROR_H
#define STOCHASTIC_INPUT_ERROR_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include "stochastic-number-text.h"
#include "stochastic-words.h"

#include <stdexcept>
#include <string>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-support
 * Ends the program with one line on stderr and exit status 1, in every build profile; or throws
 * std::invalid_argument while a ThrowOnBadInput exists.
 *
 * Refusing a value in an attribute checker is not enough: ns-3.37 then keeps the default in
 * silence when the value came from a string such as "ns3::X[Mean=-1]".
 */
[[noreturn]] void ReportBadInput(const std::string& message);

/// ReportBadInput() with the message "name=value: must be allowed".
[[noreturn]] void ReportBadValue(const std::string& name, double value, const std::string& allowed);

/// Calls @p action, and passes what it throws as std::invalid_argument to ReportBadInput().
template <typename Action>
auto
ReportingBadInput(Action action)
{
    try
    {
        return action();
    }
    catch (const std::invalid_argument& error)
    {
        ReportBadInput(error.what());
    }
}

/**
 * @ingroup stochastic-support
 * While one of these exists, ReportBadInput() throws, for callers that want to carry on.
 */
class ThrowOnBadInput
{
  public:
    ThrowOnBadInput();
    ~ThrowOnBadInput();
    ThrowOnBadInput(const ThrowOnBadInput&) = delete;
    ThrowOnBadInput& operator=(const ThrowOnBadInput&) = delete;
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_INPUT_ERROR_H
