// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_NUMBER_FILE_H
#define STOCHASTIC_NUMBER_FILE_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include "ns3/stochastic-line-reader.h"

namespace ns3::stochastic
{

/// The contents of a file of uniform numbers.
struct NumberFile
{
    std::vector<double> values;        //!< all in [0, 1]
    std::vector<std::string> warnings; //!< name each line that was taken for a heading
};

/**
 * @ingroup stochastic-io
 * Reads one number to a line, with a decimal point or comma, an exponent or quotes. Blank lines
 * and those that start with # are passed over, and up to MAX_HEADING_LINES of words before the
 * first number. Any other line throws std::invalid_argument.
 * @param reader the file
 * @param most where to stop reading
 * @param column of a table, by its heading or its number from 1; empty for a plain list. Cells are
 * separated by tabs, semicolons, commas or spaces: the first of these that the first row has.
 * @return the values
 */
NumberFile ReadNumberFile(LineReader& reader, size_t most, const std::string& column = "");

/// How many lines of title and column names a file may start with.
constexpr size_t MAX_HEADING_LINES = 10;

} // namespace ns3::stochastic

#endif // STOCHASTIC_NUMBER_FILE_H
