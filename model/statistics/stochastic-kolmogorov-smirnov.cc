// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-kolmogorov-smirnov.h"

#include "sample-checks.h"

#include <cstdint>

namespace ns3::stochastic
{
namespace
{

constexpr size_t EXACT_LIMIT = 2500;

/// Durbin's matrix formula for P(D < d), with the matrix applied n times to one vector.
double
ExactCdf(size_t n, double d)
{
    const auto size = static_cast<double>(n);
    const auto k = static_cast<size_t>(size * d) + 1;
    const size_t m = 2 * k - 1;
    const double h = static_cast<double>(k) - size * d;

    // Entry (i, j) is 1/(i - j + 1)!, trimmed in the first column and the last row. Bands
    // beyond 1/30! are below rounding.
    constexpr size_t BANDS = 30;
    std::vector<double> matrix(m * BANDS);
    for (size_t i = 0; i < m; ++i)
    {
        double factorial = 1;
        for (size_t band = 0; band < BANDS && band <= i + 1;
             factorial *= static_cast<double>(++band))
        {
            const bool first = band == i + 1;
            const bool last = i == m - 1;
            const double edges = (first ? 1 : 0) + (last ? 1 : 0);
            const double corner = first && last ? std::pow(std::max(0.0, 2 * h - 1), m) : 0;
            matrix[i * BANDS + band] = (1 - edges * std::pow(h, band) + corner) / factorial;
        }
    }

    std::vector<double> x(m + 1);
    std::vector<double> y(m + 1);
    x[k - 1] = 1;
    double logScale = 0;
    for (size_t step = 1; step <= n; ++step)
    {
        for (size_t i = 0; i < m; ++i)
        {
            y[i] = 0;
            for (size_t band = 0; band < BANDS && band <= i + 1; ++band)
            {
                y[i] += matrix[i * BANDS + band] * x[i + 1 - band];
            }
        }
        const double largest = *std::max_element(y.begin(), y.end());
        if (largest <= 0)
        {
            return 0;
        }
        std::transform(y.begin(), y.end(), x.begin(), [&](double v) { return v / largest; });
        logScale += std::log(largest * static_cast<double>(step) / size);
    }
    return x[k - 1] * std::exp(logScale);
}

/// Birnbaum and Tingey's exact P(D+ >= d).
double
OneSidedTail(size_t n, double d)
{
    const auto size = static_cast<double>(n);
    double sum = 0;
    double logBinomial = 0;
    for (size_t count = 0; d + static_cast<double>(count) / size < 1; ++count)
    {
        const auto j = static_cast<double>(count);
        const double p = d + j / size;
        sum += std::exp(logBinomial + (j - 1) * std::log(p) + (size - j) * std::log1p(-p));
        logBinomial += std::log((size - j) / (j + 1));
    }
    return d * sum;
}

/// Kolmogorov's limit of P(sqrt(n) D >= x), by whichever series converges at once.
double
LimitTail(double x)
{
    constexpr double PI = 3.14159265358979323846;
    double sum = 0;
    for (int k = 1; k <= 6 && x > 0; ++k)
    {
        sum += x < 1 ? std::exp(-std::pow((2 * k - 1) * PI / x, 2) / 8) * std::sqrt(2 * PI) / x
                     : (k % 2 == 1 ? 2 : -2) * std::exp(-2 * k * k * x * x);
    }
    return x < 1 ? 1 - sum : sum;
}

/// The chance that a random merge of m and n values ever has |i n - j m| >= gap. Summing what
/// leaves the band, rather than what stays, keeps tiny p-values accurate.
double
ExactTwoSampleTail(int64_t m, int64_t n, int64_t gap)
{
    std::vector<double> row(n + 1);
    row[0] = 1;
    double left = 0;
    for (int64_t i = 0; i <= m; ++i)
    {
        const int64_t last = std::min(n, (i * n + gap) / m + 1);
        for (int64_t j = std::max<int64_t>(0, ((i - 1) * n - gap) / m); j <= last; ++j)
        {
            const auto remaining = static_cast<double>(m - i + n - j);
            if (std::abs(i * n - j * m) >= gap)
            {
                left += row[j];
                row[j] = 0;
            }
            else if (j < n)
            {
                row[j + 1] += row[j] * static_cast<double>(n - j) / remaining;
                row[j] *= static_cast<double>(m - i) / remaining;
            }
        }
    }
    return std::min(left, 1.0);
}

} // namespace

double
KolmogorovTail(size_t n, double d)
{
    const auto size = static_cast<double>(n);
    if (2 * size * d <= 1)
    {
        return 1;
    }
    const double x = std::sqrt(size) * d;
    if (n > EXACT_LIMIT)
    {
        // Vrbik's correction (2018) removes the error of order 1/sqrt(n).
        return LimitTail(x + 1 / (6 * std::sqrt(size)) + (x - 1) / (4 * size));
    }
    // Out here the two sides are all but exclusive, and 1 - cdf would lose its digits.
    if (x > 2.2 || d >= 0.5)
    {
        return std::min(1.0, 2 * OneSidedTail(n, d));
    }
    return std::clamp(1 - ExactCdf(n, d), 0.0, 1.0);
}

TestResult
KolmogorovSmirnovTest(std::vector<double> values, const std::function<double(double)>& cdf)
{
    if (cdf)
    {
        std::transform(values.begin(), values.end(), values.begin(), cdf);
    }
    RequireUniforms("the Kolmogorov-Smirnov test", values, 1);
    std::sort(values.begin(), values.end());
    const auto n = static_cast<double>(values.size());
    TestResult result;
    for (size_t i = 0; i < values.size(); ++i)
    {
        const auto below = static_cast<double>(i);
        result.statistic =
            std::max({result.statistic, values[i] - below / n, (below + 1) / n - values[i]});
    }
    result.pValue = KolmogorovTail(values.size(), result.statistic);
    result.pTooGood = 1 - result.pValue;
    return result;
}

TestResult
TwoSampleKolmogorovSmirnovTest(std::vector<double> first, std::vector<double> second)
{
    for (auto* sample : {&first, &second})
    {
        RequireSample("the Kolmogorov-Smirnov test", *sample, 1);
        std::sort(sample->begin(), sample->end());
    }
    const auto m = static_cast<int64_t>(first.size());
    const auto n = static_cast<int64_t>(second.size());
    int64_t gap = 0;
    for (int64_t i = 0, j = 0; i < m && j < n;)
    {
        const double x = std::min(first[i], second[j]);
        while (i < m && first[i] == x)
        {
            ++i;
        }
        while (j < n && second[j] == x)
        {
            ++j;
        }
        gap = std::max(gap, std::abs(i * n - j * m));
    }
    const auto product = static_cast<double>(m * n);
    TestResult result;
    result.statistic = static_cast<double>(gap) / product;
    result.pValue =
        product <= 1e8
            ? ExactTwoSampleTail(m, n, gap)
            : KolmogorovTail(std::llround(product / static_cast<double>(m + n)), result.statistic);
    return result;
}

} // namespace ns3::stochastic
