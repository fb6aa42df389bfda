// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_NUMBER_TEXT_H
#define STOCHASTIC_NUMBER_TEXT_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include <optional>
#include <string>
#include <string_view>

namespace ns3::stochastic
{

/// @return the number to @p digits significant digits
std::string FormatNumber(double value, int digits = 6);

/// @return the value of a decimal number such as -1.5e-3, with nothing else around it
std::optional<double> ParseDecimal(std::string_view text);

/**
 * Reads a time such as 41ms, 0.041 or 2^18s, with ns-3's units: y, d, h, min, s, ms, us, ns, ps
 * and fs. ns-3's own reader aborts on a bad unit, and wraps round on a large time.
 * @param name the option, for the error
 * @param text its value
 * @param zeroAllowed whether 0 is a time
 * @return finite seconds
 */
double ParseSeconds(const std::string& name, const std::string& text, bool zeroAllowed = false);

} // namespace ns3::stochastic

#endif // STOCHASTIC_NUMBER_TEXT_H
