// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-estimate.h"

#include "sample-checks.h"
#include "stochastic-distributions.h"

#include <algorithm>

namespace ns3::stochastic
{
namespace
{

PairedEstimate
Combine(const std::vector<double>& x, const std::vector<double>& y, double weightX, double weightY)
{
    RequireSample("a paired estimate", x, 2);
    RequireSample("a paired estimate", y, 2);
    if (x.size() != y.size())
    {
        throw std::invalid_argument("a paired estimate needs two samples of one size");
    }
    std::vector<double> combined;
    for (size_t i = 0; i < x.size(); ++i)
    {
        combined.push_back(weightX * x[i] + weightY * y[i]);
    }
    const double unpaired = weightX * weightX * SampleMoments(x).GetVariance() +
                            weightY * weightY * SampleMoments(y).GetVariance();
    return {SampleMoments(combined).GetEstimate(),
            unpaired == 0 ? 1 : unpaired / SampleMoments(combined).GetVariance()};
}

} // namespace

bool
Estimate::Covers(double value) const
{
    return mean && halfWidth && std::abs(*mean - value) <= *halfWidth;
}

bool
Estimate::IsWithin(double precision) const
{
    return mean && halfWidth && *halfWidth <= precision * std::abs(*mean);
}

SampleMoments::SampleMoments(const std::vector<double>& values)
{
    for (const double value : values)
    {
        Add(value);
    }
}

void
SampleMoments::Add(double value)
{
    if (!std::isfinite(value))
    {
        throw std::invalid_argument("a mean needs finite values, and got " + std::to_string(value));
    }
    const double distance = value - m_mean;
    m_mean += distance / static_cast<double>(++m_count);
    m_squares += distance * (value - m_mean);
}

double
SampleMoments::GetMean() const
{
    return m_count > 0 ? m_mean : NAN;
}

double
SampleMoments::GetVariance() const
{
    return m_count > 1 ? m_squares / static_cast<double>(m_count - 1) : NAN;
}

Estimate
SampleMoments::GetEstimate(double confidence) const
{
    const bool allowed = confidence > 0 && confidence < 1;
    if (!allowed)
    {
        throw std::invalid_argument("confidence=" + std::to_string(confidence) +
                                    ": must lie between 0 and 1, such as 0.95");
    }
    Estimate estimate;
    estimate.count = m_count;
    const auto n = static_cast<double>(m_count);
    if (m_count > 0)
    {
        estimate.mean = m_mean;
    }
    if (m_squares > 0)
    {
        estimate.halfWidth =
            StudentQuantile((1 + confidence) / 2, n - 1) * std::sqrt(GetVariance() / n);
    }
    return estimate;
}

WidenedInterval
GetWidenedInterval(const std::vector<double>& values, double confidence)
{
    const SampleMoments moments(values);
    const Estimate estimate = moments.GetEstimate(confidence);
    if (!estimate.halfWidth)
    {
        return {};
    }
    const auto n = static_cast<double>(values.size());
    const double mean = moments.GetMean();
    const double deviation = std::sqrt(moments.GetVariance());
    double cubes = 0;
    for (const double value : values)
    {
        cubes += std::pow((value - mean) / deviation, 3);
    }
    const double skewness = n > 2 ? n * cubes / ((n - 1) * (n - 2)) : 0;

    // Willink's (cbrt(1 + 6a(r - a)) - 1) / 2a, in a form that holds at a = 0.
    const auto bend = [a = skewness / (6 * std::sqrt(n))](double r) {
        const double root = std::cbrt(1 + 6 * a * (r - a));
        return 3 * (r - a) / (root * root + root + 1);
    };
    const double error = deviation / std::sqrt(n);
    const double t = *estimate.halfWidth / error;
    return {mean - std::max(t, bend(t)) * error, mean + std::max(t, -bend(-t)) * error};
}

PairedEstimate
EstimatePairedDifference(const std::vector<double>& first, const std::vector<double>& second)
{
    return Combine(first, second, 1, -1);
}

PairedEstimate
EstimatePairedMean(const std::vector<double>& first, const std::vector<double>& second)
{
    return Combine(first, second, 0.5, 0.5);
}

} // namespace ns3::stochastic
