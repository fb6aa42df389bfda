// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_VALUE_CHECKERS_H
#define STOCHASTIC_VALUE_CHECKERS_H

/**
 * @file
 * @ingroup stochastic-variable
 * Checkers that know which values are good. A setter alone would learn of a bad default, or of a
 * bad value in "ns3::X[Mean=-1]", too late for ns-3's FailSafe functions to return false.
 */

#include "ns3/attribute.h"

#include <functional>
#include <string>

namespace ns3::stochastic
{

/// Returns the value of the attribute that it is given the name of, or reports it as bad input.
using RealRule = double (*)(const char* name, double value);

/// @return a checker for a DoubleValue that keeps to a @p rule
Ptr<const AttributeChecker> MakeRealChecker(const std::string& name, RealRule rule);

/// Reports a text as bad input, or throws std::invalid_argument, unless it is good.
using TextRule = std::function<void(const std::string&)>;

/// @return a checker for a StringValue that keeps to a @p rule
Ptr<const AttributeChecker> MakeTextChecker(TextRule rule);

/// @return the same for a UintegerValue and an IntegerValue too, which are judged as text
Ptr<const AttributeChecker> MakeNumberTextChecker(TextRule rule);

} // namespace ns3::stochastic

#endif // STOCHASTIC_VALUE_CHECKERS_H
