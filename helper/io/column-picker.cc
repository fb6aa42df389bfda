// SPDX-License-Identifier: GPL-2.0-only

#include "column-picker.h"

#include "../../model/support/table-cells.h"
#include "stochastic-number-file.h"

#include "ns3/stochastic-words.h"

#include <algorithm>

namespace ns3::stochastic
{

ColumnPicker::ColumnPicker(std::string column)
    : m_column(std::move(column))
{
    if (m_column.size() < 5 && m_column.find_first_not_of("0123456789") == std::string::npos)
    {
        if (std::stoul(m_column) == 0)
        {
            throw std::invalid_argument("--column=" + m_column + ": columns are numbered from 1");
        }
        m_index = std::stoul(m_column) - 1;
    }
}

std::optional<std::string>
ColumnPicker::Pick(const LineReader& reader)
{
    const char separator = m_separator != 0 ? m_separator : FindSeparator(reader.GetLine());
    const auto cells = SplitCells(reader.GetLine(), separator);
    const auto named = [this](const std::string& cell) {
        return ToLower(cell) == ToLower(m_column);
    };
    if (!m_index && std::any_of(cells.begin(), cells.end(), named))
    {
        if (std::count_if(cells.begin(), cells.end(), named) > 1)
        {
            reader.Refuse("several columns are called " + m_column + "; give --column its number");
        }
        m_index = std::find_if(cells.begin(), cells.end(), named) - cells.begin();
        m_separator = separator;
        m_width = cells.size();
        return std::nullopt;
    }
    const bool isTitle = m_width == 0 &&
                         (!m_index || *m_index >= cells.size() || !IsNumber(cells[*m_index])) &&
                         !std::all_of(cells.begin(), cells.end(), IsNumber);
    if (isTitle && (!m_index || !IsNumber(cells.front())) && ++m_titles <= MAX_HEADING_LINES)
    {
        return std::nullopt;
    }
    if (!m_index)
    {
        reader.Refuse("no heading above this line is called " + m_column);
    }
    m_separator = separator;
    m_width = m_width != 0 ? m_width : cells.size();
    if (*m_index >= cells.size() || cells[*m_index].empty())
    {
        reader.Refuse("this row has nothing in column " + m_column);
    }
    if (cells.size() > m_width)
    {
        reader.Refuse("this row has more cells than the " + std::to_string(m_width) +
                      " of the first");
    }
    return cells[*m_index];
}

} // namespace ns3::stochastic
