// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-figure.h"

#include "../../model/support/text-encoding.h"

#include "ns3/gnuplot.h"
#include "ns3/stochastic-input-error.h"

#include <array>
#include <cerrno>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::stochastic
{
namespace
{

/// ns-3's Gnuplot puts text between double quotes as it is, where `...` would run a command.
std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (const char c : ToValidUtf8(ToOneLine(text)))
    {
        if (std::strchr("\"\\`@", c))
        {
            const auto digit = [c](int shift) { return static_cast<char>('0' + (c >> shift & 7)); };
            // After a leading 0, gnuplot reads four octal digits and not three.
            escaped += c < 0100 ? "\\0" : "\\";
            escaped += {digit(6), digit(3), digit(0)};
        }
        else
        {
            escaped += c;
        }
    }
    return escaped;
}

/// @return whether the series has any point
bool
AddSeries(Gnuplot& plot, const Series& series)
{
    using Set = Gnuplot2dDataset;
    constexpr std::array<Set::Style, 6> STYLES{Set::LINES,
                                               Set::STEPS,
                                               Set::POINTS,
                                               Set::LINES_POINTS,
                                               Set::POINTS,
                                               Set::POINTS};
    constexpr std::array<const char*, 6> LOOKS{"lw 2",
                                               "lw 2",
                                               "pt 6",
                                               "lw 2",
                                               "pt 7 ps 0.25",
                                               "lw 2 pt 7"};
    Set dataset(Escape(series.title));
    dataset.SetStyle(STYLES.at(series.style));
    dataset.SetExtra(LOOKS.at(series.style));
    dataset.SetErrorBars(series.style == Series::ERROR_BARS ? Set::Y : Set::NONE);
    bool any = false;
    for (size_t i = 0; i < series.points.size(); ++i)
    {
        const auto [x, y] = series.points[i];
        if (!std::isfinite(x) || !std::isfinite(y))
        {
            continue;
        }
        any = true;
        if (series.style == Series::ERROR_BARS)
        {
            dataset.Add(x, y, series.errors.at(i));
        }
        else
        {
            dataset.Add(x, y);
        }
    }
    if (any)
    {
        plot.AddDataset(dataset);
    }
    return any;
}

void
RunGnuplot(const std::string& directory, const std::string& script)
{
    constexpr int NOT_FOUND = 127;
    static bool missing = false;
    if (missing)
    {
        return;
    }
    const pid_t pid = fork();
    if (pid == 0)
    {
        dup2(STDERR_FILENO, STDOUT_FILENO);
        if (chdir(directory.c_str()) == 0)
        {
            execlp("gnuplot", "gnuplot", ("./" + script).c_str(), nullptr);
        }
        _exit(NOT_FOUND);
    }
    int status = -1;
    while (pid > 0 && waitpid(pid, &status, 0) < 0 && errno == EINTR)
    {
    }
    missing = WIFEXITED(status) && WEXITSTATUS(status) == NOT_FOUND;
    if (status != 0)
    {
        std::cerr << "note: "
                  << (missing ? "gnuplot is not installed" : "gnuplot failed on " + script)
                  << "; the scripts and their data are in " << ToOneLine(directory) << std::endl;
    }
}

} // namespace

void
PrepareOutputDirectory(const std::string& directory)
{
    std::error_code error;
    std::filesystem::create_directories(directory, error);
    if (error || access(directory.c_str(), W_OK | X_OK) != 0)
    {
        throw std::invalid_argument("--output=" + directory +
                                    ": must be a directory that can be written to: " +
                                    (error ? error.message() : std::strerror(errno)));
    }
}

void
Figure::Write(const std::string& directory) const
{
    Gnuplot plot(Escape(name) + ".png", Escape(title));
    plot.SetTerminal("pngcairo size 1000,560 noenhanced");
    plot.SetLegend(Escape(xLabel), Escape(yLabel));
    plot.AppendExtra("set encoding utf8\nset grid\nset key outside right top noautotitle\nset "
                     "colorsequence podo\n" +
                     commands);
    bool any = false;
    for (const auto& curve : series)
    {
        any = AddSeries(plot, curve) || any;
    }
    if (!any)
    {
        std::cerr << "note: the figure " << name << " has no data" << std::endl;
        return;
    }

    PrepareOutputDirectory(directory);
    const std::string stem = directory + "/" + name;
    std::ofstream script(stem + ".plt");
    std::ofstream data(stem + ".dat");
    data.precision(10);
    plot.GenerateOutput(script, data, Escape(name) + ".dat");
    if (!script.flush() || !data.flush())
    {
        throw std::runtime_error("cannot write " + stem + ".plt and .dat: " + std::strerror(errno));
    }
    RunGnuplot(directory, name + ".plt");
}

Series
MakeHistogram(const std::string& title,
              const std::vector<double>& values,
              double low,
              double high,
              size_t bins)
{
    const double width = (high - low) / static_cast<double>(bins);
    Series series{title, Series::STEPS, {}};
    for (size_t i = 0; i <= bins; ++i)
    {
        series.points.emplace_back(low + static_cast<double>(i) * width, 0);
    }
    for (const double value : values)
    {
        if (value >= low && value <= high)
        {
            // The nudge keeps a value such as 0.29, which lies on an edge, in the bin above it.
            const auto bin = std::min(static_cast<size_t>((value - low) / width + 1e-9), bins - 1);
            series.points[bin].second += 1 / (width * static_cast<double>(values.size()));
        }
    }
    series.points[bins].second = series.points[bins - 1].second;
    return series;
}

} // namespace ns3::stochastic
