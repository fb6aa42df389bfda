// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ATTRIBUTES_H
#define STOCHASTIC_ATTRIBUTES_H

#include "ns3/attribute.h"
#include "ns3/object-base.h"
#include "ns3/random-variable-stream.h"

#include <functional>
#include <string>

/**
 * @file
 * @ingroup stochastic-variable
 * Checkers and accessors for the module's attributes. They say what is wrong with a value, see
 * ReportBadInput(), where ns-3's own would abort or keep the default in silence.
 */

namespace ns3::stochastic
{

/// @return the accessor, for a setter that may report bad input and then must have changed nothing.
/// SetAttributeFailSafe returns false in place of that report.
Ptr<const AttributeAccessor> MakeRefusingAccessor(Ptr<const AttributeAccessor> accessor);

/// @return a checker for a DoubleValue, which names the attribute if a string is no number
Ptr<const AttributeChecker> MakeRealChecker(const std::string& name);

/// @return a checker for a UintegerValue that reports anything outside @p min to 2^32-1
Ptr<const AttributeChecker> MakeCountChecker(const std::string& name, uint32_t min);

/// @return a checker for a StringValue, a UintegerValue or an IntegerValue
Ptr<const AttributeChecker> MakeNumberTextChecker();

/// @return a string accessor widened to UintegerValue and IntegerValue
Ptr<const AttributeAccessor> MakeNumberTextAccessor(Ptr<const AttributeAccessor> text);

/**
 * @return a checker for a pointer to a RandomVariableStream that leaves a string a string. The
 * stock one turns a string given to Config::SetDefault into a single variable, and with it a
 * single stream, that all objects then share.
 */
Ptr<const AttributeChecker> MakeVariableChecker();

/// @return a pointer accessor that makes a new variable whenever it is given a string
Ptr<const AttributeAccessor> MakeVariableAccessor(const std::string& name,
                                                  Ptr<const AttributeAccessor> pointer);

} // namespace ns3::stochastic

#endif // STOCHASTIC_ATTRIBUTES_H
