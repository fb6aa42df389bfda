// SPDX-License-Identifier: GPL-2.0-only

#include "product-form.h"

#include "ns3/stochastic-input-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::stochastic
{
namespace
{

/// For 0, 1, 2... jobs, the logarithm of the summed weights of the ways to place them.
using LogWeights = std::vector<double>;

constexpr double LOG_ZERO = -HUGE_VAL;
constexpr double MAX_WORK = 1e9;

double
AddLogs(double a, double b)
{
    const double high = std::max(a, b);
    return high == LOG_ZERO ? high : high + std::log1p(std::exp(std::min(a, b) - high));
}

/// @return the logarithm of the sum of a(k) b(n - k), over k below @p terms
double
Convolve(const LogWeights& a, const LogWeights& b, size_t n, size_t terms)
{
    double high = LOG_ZERO;
    for (size_t k = 0; k < terms; ++k)
    {
        high = std::max(high, a[k] + b[n - k]);
    }
    double sum = 0;
    for (size_t k = 0; k < terms; ++k)
    {
        const double term = a[k] + b[n - k];
        sum += term > high - 50 ? std::exp(term - high) : 0;
    }
    return high + std::log(sum);
}

/// @return those of one station: k jobs weigh demand^k over the product of min(j, servers), j <= k
LogWeights
Weigh(const ProductForm::Station& station, uint32_t population)
{
    LogWeights weights{0};
    for (uint32_t k = 1; k <= population; ++k)
    {
        weights.push_back(weights.back() + std::log(station.demand / std::min(k, station.servers)));
    }
    return weights;
}

/// Some stations together.
struct Joined
{
    LogWeights weights; //!< of their states
    LogWeights waiting; //!< the same, each times the jobs that wait at the last station
};

Joined
Join(const LogWeights& others, const ProductForm::Station& station)
{
    // From the last server on, the station's weights are geometric, so their sums are recursive.
    const LogWeights own = Weigh(station, others.size() - 1);
    const size_t servers = station.servers;
    const double ratio = std::log(station.demand / station.servers);
    Joined joined;
    double allBusy = LOG_ZERO;
    double waiting = LOG_ZERO;
    for (size_t n = 0; n < others.size(); ++n)
    {
        if (n >= servers)
        {
            waiting = ratio + AddLogs(waiting, allBusy);
            allBusy = AddLogs(ratio + allBusy, own[servers] + others[n - servers]);
        }
        const double someFree = Convolve(own, others, n, std::min(n + 1, servers));
        joined.weights.push_back(AddLogs(someFree, allBusy));
        joined.waiting.push_back(waiting);
    }
    return joined;
}

/// @return those of no station, which holds no job
LogWeights
WeighNothing(uint32_t population)
{
    LogWeights weights(population + size_t{1}, LOG_ZERO);
    weights[0] = 0;
    return weights;
}

} // namespace

ProductForm::ProductForm(std::vector<Station> stations, uint32_t population)
    : m_stations(std::move(stations)),
      m_population(population)
{
    double servers = 0;
    for (const Station& station : m_stations)
    {
        m_unit = std::max(m_unit, station.demand / std::min(station.servers, population));
        servers += std::min(station.servers, population);
    }
    if (servers * population > MAX_WORK)
    {
        ReportBadValue("population",
                       population,
                       "at most 10^9 over the " + FormatNumber(servers) + " servers it can use");
    }
    const size_t count = m_stations.size();
    std::vector<LogWeights> later(count, WeighNothing(population));
    for (Station& station : m_stations)
    {
        station.demand /= m_unit;
    }
    for (size_t i = count - 1; i > 0; --i)
    {
        later[i - 1] = Join(later[i], m_stations[i]).weights;
    }
    LogWeights earlier = WeighNothing(population);
    for (size_t i = 0; i < count; ++i)
    {
        Joined joined = Join(earlier, m_stations[i]);
        m_waiting.push_back(Convolve(joined.waiting, later[i], population, population + 1));
        earlier = std::move(joined.weights);
    }
    m_logTotal = earlier[population];
    m_throughput = std::exp(earlier[population - 1] - m_logTotal) / m_unit;
    for (double& waiting : m_waiting)
    {
        waiting = std::exp(waiting - m_logTotal);
    }
}

double
ProductForm::GetThroughput() const
{
    return m_throughput;
}

double
ProductForm::GetWaiting(size_t station) const
{
    return m_waiting.at(station);
}

std::vector<double>
ProductForm::GetDistribution(size_t station) const
{
    LogWeights others = WeighNothing(m_population);
    for (size_t i = 0; i < m_stations.size(); ++i)
    {
        if (i != station)
        {
            others = Join(others, m_stations[i]).weights;
        }
    }
    std::vector<double> probabilities = Weigh(m_stations.at(station), m_population);
    for (size_t k = 0; k <= m_population; ++k)
    {
        probabilities[k] = std::exp(probabilities[k] + others[m_population - k] - m_logTotal);
    }
    return probabilities;
}

} // namespace ns3::stochastic
