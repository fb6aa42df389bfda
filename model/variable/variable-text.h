// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_VARIABLE_TEXT_H
#define STOCHASTIC_VARIABLE_TEXT_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <string>

namespace ns3::stochastic
{

/**
 * Throws std::invalid_argument with the cause, unless ns-3 can make a variable from the text. ns-3
 * itself would abort on some mistakes, and ignore others. No variable is made, since that would
 * take an automatic stream number.
 * @param text such as ns3::InverseExponentialRandomVariable[Mean=2]
 */
void CheckVariableText(const std::string& text);

} // namespace ns3::stochastic

#endif // STOCHASTIC_VARIABLE_TEXT_H
