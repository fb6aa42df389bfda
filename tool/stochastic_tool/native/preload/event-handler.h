// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_EVENT_HANDLER_H
#define STOCHASTIC_EVENT_HANDLER_H

#include <string>

namespace ns3::stochastic
{

/**
 * Looks inside an EventImpl for the function that it calls. What MakeEvent() builds differs between
 * releases of ns-3 and has no interface, so this takes the first pointer to code that it finds.
 * @return the mangled type of @p event, and DescribeAddress() of the function if one was found
 */
std::string DescribeHandler(const void* event);

} // namespace ns3::stochastic

#endif // STOCHASTIC_EVENT_HANDLER_H
