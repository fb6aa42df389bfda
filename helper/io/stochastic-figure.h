// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_FIGURE_H
#define STOCHASTIC_FIGURE_H

/**
 * @file
 * @ingroup stochastic-io
 * @internal Serves the module's own programs.
 */

#include <string>
#include <utility>
#include <vector>

namespace ns3::stochastic
{

/// One curve of a Figure.
struct Series
{
    /// How the points are drawn.
    enum Style
    {
        LINE,
        STEPS,
        POINTS,
        LINE_POINTS,
        DOTS,
        ERROR_BARS
    };

    std::string title;                             //!< in the key; any text
    Style style{LINE};                             //!< how it is drawn
    std::vector<std::pair<double, double>> points; //!< x and y; those not finite are left out
    std::vector<double> errors{};                  //!< a half-width for each, with ERROR_BARS
};

/**
 * @ingroup stochastic-io
 * A plot. Its texts may come from a user: they reach gnuplot as text, never as commands.
 * @internal Serves the module's own programs.
 */
struct Figure
{
    std::string name;           //!< the files are NAME.plt, NAME.dat and NAME.png
    std::string title;          //!< above the plot
    std::string xLabel;         //!< under it
    std::string yLabel;         //!< beside it
    std::vector<Series> series; //!< the curves
    std::string commands{};     //!< more gnuplot, such as "set logscale y"; never a user's text

    /// Writes script and data into @p directory, and draws the picture if gnuplot is installed.
    void Write(const std::string& directory) const;
};

/// Makes @p directory with its parents, and throws unless it can be written to.
void PrepareOutputDirectory(const std::string& directory);

/// @return the density of @p values in @p bins equal bins from @p low to @p high, as steps
Series MakeHistogram(const std::string& title,
                     const std::vector<double>& values,
                     double low,
                     double high,
                     size_t bins);

} // namespace ns3::stochastic

#endif // STOCHASTIC_FIGURE_H
