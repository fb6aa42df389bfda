// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_TABLE_H
#define STOCHASTIC_TABLE_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include "stochastic-json.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-io
 * Rows of values under named columns, in each of the three report formats.
 * @internal Serves the module's own programs.
 */
struct Table
{
    std::vector<std::string> columns;    //!< the headings, which are the JSON keys too
    std::vector<std::vector<Json>> rows; //!< one value for each column

    /// @return the table in aligned columns
    std::string ToText() const;

    /// @return a header line and a line for each row; null is an empty field
    std::string ToCsv() const;

    /// @return a list with an object for each row
    Json ToList() const;

    /// @return an object whose keys are the first column, with an object for the rest of each row
    Json ToObject() const;
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_TABLE_H
