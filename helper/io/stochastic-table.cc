// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-table.h"

#include <algorithm>

namespace ns3::stochastic
{
namespace
{

std::vector<std::vector<Json>>
WithHeader(const Table& table)
{
    std::vector<std::vector<Json>> lines{{table.columns.begin(), table.columns.end()}};
    lines.insert(lines.end(), table.rows.begin(), table.rows.end());
    return lines;
}

Json
RowToObject(const Table& table, const std::vector<Json>& row, size_t firstColumn)
{
    Json object = Json::Object();
    for (size_t i = firstColumn; i < table.columns.size(); ++i)
    {
        object.Add(table.columns[i], row.at(i));
    }
    return object;
}

} // namespace

std::string
Table::ToText() const
{
    const auto lines = WithHeader(*this);
    std::vector<std::string> texts(lines.size());
    for (size_t i = 0; i < columns.size(); ++i)
    {
        size_t width = 0;
        for (const auto& line : lines)
        {
            width = std::max(width, line.at(i).ToText().size());
        }
        const bool flushLeft =
            std::any_of(rows.begin(), rows.end(), [i](const auto& row) { return row[i].IsText(); });
        for (size_t j = 0; j < lines.size(); ++j)
        {
            std::string cell = lines[j][i].ToText();
            texts[j]
                .append(i > 0 ? "  " : "")
                .append(cell.insert(flushLeft ? cell.size() : 0, width - cell.size(), ' '));
        }
    }
    std::string text;
    for (const auto& line : texts)
    {
        text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
    }
    return text;
}

std::string
Table::ToCsv() const
{
    std::string text;
    for (const auto& line : WithHeader(*this))
    {
        for (size_t i = 0; i < line.size(); ++i)
        {
            text.append(line[i].ToCsv()).append(i + 1 < line.size() ? "," : "\n");
        }
    }
    return text;
}

Json
Table::ToList() const
{
    std::vector<Json> list;
    list.reserve(rows.size());
    for (const auto& row : rows)
    {
        list.push_back(RowToObject(*this, row, 0));
    }
    return list;
}

Json
Table::ToObject() const
{
    Json object = Json::Object();
    for (const auto& row : rows)
    {
        object.Add(row.at(0).ToText(), RowToObject(*this, row, 1));
    }
    return object;
}

} // namespace ns3::stochastic
