// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_COMPARED_LAWS_H
#define STOCHASTIC_COMPARED_LAWS_H

// What variate-comparison compares.

#include <functional>
#include <string>
#include <vector>

namespace ns3::stochastic
{

struct Method
{
    std::string name;
    std::string variable; // as an attribute string, without its generator
    std::string generator;
    int64_t stream; // its own for good, so that a new method leaves the others' numbers alone
};

struct Distribution
{
    std::string name;
    double mean;
    double variance;
    std::function<double(double)> density;
    std::function<double(double)> cdf;
    double low; // of the figure
    double high;
    double tailBelow; // the tail is what lies outside these two
    double tailAbove;
    std::vector<Method> methods;
    bool isDiscrete{false}; // on the whole numbers between low and high
};

/// @return the density of Beta(4, 3)
double BetaDensity(double x);

/// @return the attributes of the Zipf variables
std::string GetZipfAttributes();

/// @return the distributions, whose methods draw from the generator @p spec unless they are ns-3's
std::vector<Distribution> ListDistributions(const std::string& spec);

} // namespace ns3::stochastic

#endif // STOCHASTIC_COMPARED_LAWS_H
