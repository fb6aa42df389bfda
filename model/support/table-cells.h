// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TABLE_CELLS_H
#define STOCHASTIC_TABLE_CELLS_H

/**
 * @file
 * @ingroup stochastic-support
 */

#include <string>
#include <string_view>
#include <vector>

namespace ns3::stochastic
{

/// @return the cells of a table's @p line, without their quotes, and without empty ones at the end
std::vector<std::string> SplitCells(std::string_view line, char separator);

/// @return whether @p cell is a number, with a decimal point or comma
bool IsNumber(std::string cell);

/// @return the first of tab, semicolon, comma and space that parts the cells of @p line
char FindSeparator(std::string_view line);

} // namespace ns3::stochastic

#endif // STOCHASTIC_TABLE_CELLS_H
