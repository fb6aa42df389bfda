// SPDX-License-Identifier: GPL-2.0-only

#include "measurement-file.h"

#include "ns3/stochastic-words.h"

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <iostream>
#include <map>
#include <tuple>
#include <utility>

namespace ns3::stochastic
{
namespace
{

namespace fs = std::filesystem;

using Values = std::shared_ptr<const std::vector<double>>;

struct Entry
{
    std::weak_ptr<const std::vector<double>> values;
    std::pair<uintmax_t, fs::file_time_type> stamp; //!< the file's size and time
    bool isSettled{false}; //!< whether any change since the reading must show in the stamp
    std::string warning;   //!< the last that was given
};

} // namespace

Values
LoadMeasurements(const MeasurementSource& source)
{
    static std::map<std::tuple<fs::path, std::string, std::string>, Entry> entries;
    static Values latest; // a checker asks before the variable that will hold them exists

    std::error_code ignored; // the reader names the cause
    Entry& entry = entries[{fs::absolute(source.path, ignored), source.column, source.decimal}];
    const std::pair stamp(fs::file_size(source.path, ignored),
                          fs::last_write_time(source.path, ignored));
    const bool isPipe = fs::is_fifo(source.path, ignored); // which can be read only once
    Values values = entry.values.lock();
    if (!values || !(isPipe || (entry.isSettled && entry.stamp == stamp)))
    {
        const auto now = fs::file_time_type::clock::now();
        LineReader reader(source.path);
        Measurements read = ReadMeasurements(reader, source);
        if (std::exchange(entry.warning, read.warning) != read.warning && !read.warning.empty())
        {
            std::cerr << "warning: " << ToOneLine(source.path + ": " + read.warning) << std::endl;
        }
        std::sort(read.values.begin(), read.values.end());
        if (!values || *values != read.values)
        {
            values = std::make_shared<const std::vector<double>>(std::move(read.values));
        }
        // A file's time moves in ticks, so a second change within one would not show.
        const std::chrono::milliseconds tick(20);
        entry.isSettled = stamp.second < now - tick || stamp.second > now + tick;
        entry.values = values;
        entry.stamp = stamp;
    }
    latest = values;
    return values;
}

} // namespace ns3::stochastic
