// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_COLUMN_PICKER_H
#define STOCHASTIC_COLUMN_PICKER_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include "ns3/stochastic-line-reader.h"

#include <optional>

namespace ns3::stochastic
{

/// Takes one column out of the rows of a table.
class ColumnPicker
{
  public:
    /// @param column its heading, or its number from 1
    explicit ColumnPicker(std::string column);

    /// @return the column's cell in the reader's line; nothing for a title or the row of headings.
    /// A row that has no such cell, or other cells than the first row, is refused.
    std::optional<std::string> Pick(const LineReader& reader);

  private:
    std::string m_column;          //!< as the user gave it
    std::optional<size_t> m_index; //!< from 0; empty until the heading is found
    char m_separator{0};           //!< 0 until the row of headings, or the first of numbers
    size_t m_width{0};             //!< the cells of the first row of numbers
    size_t m_titles{0};            //!< the lines passed over so far
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_COLUMN_PICKER_H
