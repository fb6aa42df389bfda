// SPDX-License-Identifier: GPL-2.0-only

// The laws. This is the only file that compiles Boost's distributions.

// Some of Boost's quantiles assert where they lose their way. Each result is checked instead.
#define BOOST_DISABLE_ASSERTS

#include "law.h"

#include "law-parameters.h"
#include "measurement-file.h"

#include <boost/math/distributions/beta.hpp>
#include <boost/math/distributions/binomial.hpp>
#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/geometric.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/pareto.hpp>
#include <boost/math/distributions/poisson.hpp>
#include <boost/math/distributions/triangular.hpp>
#include <boost/math/distributions/weibull.hpp>
#include <cfloat>
#include <map>

namespace ns3::stochastic
{
namespace
{

namespace math = boost::math;
namespace policies = boost::math::policies;

/// Long double is slower, and differs between processors. The parameters are checked here, and an
/// overflow far out in a tail gives the right limit.
using Policy = policies::policy<policies::promote_double<false>,
                                policies::domain_error<policies::ignore_error>,
                                policies::overflow_error<policies::ignore_error>>;

// The limits are those up to which the functions keep their accuracy.
constexpr Range ANY{-1e100, 1e100, "a number from -1e100 to 1e100"};
constexpr Range SCALE{1e-100, 1e100, "a number above 0, from 1e-100 to 1e100"};
constexpr Range SHAPE{1e-3, 1e6, "a number above 0, from 0.001 to 1e6"};
constexpr Range EXPONENT{-200, 200, "a number from -200 to 200"};
constexpr Range SPREAD{1e-100, 100, "a number above 0, from 1e-100 to 100"};
constexpr Range CHANCE{0, 1, "a number from 0 to 1"};
constexpr Range SUCCESS{1e-12, 1, "a number above 0, from 1e-12 to 1"};
constexpr Range EVENTS{1e-100, 1e9, "a number above 0, from 1e-100 to 1e9"};
constexpr Range TRIALS{0, 1e9, "a whole number from 0 to 1e9", true};

template <typename Distribution>
Law
Describe(const Distribution& distribution, double low, double high)
{
    Law law;
    law.low = low;
    law.high = high;
    law.mean = mean(distribution);
    law.variance = variance(distribution);
    law.cdf = [distribution](double x) { return cdf(distribution, x); };
    law.tail = [distribution](double x) { return cdf(complement(distribution, x)); };
    return law;
}

template <template <typename, typename> typename Family, typename... Parameters>
Law
Continuous(double low, double high, Parameters... parameters)
{
    const Family<double, Policy> distribution(parameters...);
    Law law = Describe(distribution, low, high);
    law.quantile = [distribution](double p) { return quantile(distribution, p); };
    law.tailQuantile = [distribution](double q) { return quantile(complement(distribution, q)); };
    return law;
}

template <template <typename, typename> typename Family, typename... Parameters>
Law
Discrete(double high, Parameters... parameters)
{
    Law law = Describe(Family<double, Policy>(parameters...), 0, high);
    law.isDiscrete = true;
    return law;
}

/// The last whole number that a double tells from its neighbours.
constexpr double LAST_WHOLE = 0x1p53;

Law
Exponential(LawParameters& given)
{
    const double mean = given.Take("mean", SCALE, 1);
    Law law = Continuous<math::exponential_distribution>(0, DBL_MAX, 1 / mean);
    law.isExponential = true;
    return law;
}

Law
Normal(LawParameters& given)
{
    const double mean = given.Take("mean", ANY, 0);
    const double sd = given.Take("sd", SCALE, 1);
    return Continuous<math::normal_distribution>(-DBL_MAX, DBL_MAX, mean, sd);
}

Law
LogNormal(LawParameters& given)
{
    const double mu = given.Take("mu", EXPONENT, 0);
    const double sigma = given.Take("sigma", SPREAD, 1);
    return Continuous<math::lognormal_distribution>(0, DBL_MAX, mu, sigma);
}

/// The gamma and the Weibull both widen the exponential by a shape.
template <template <typename, typename> typename Family>
Law
Shaped(LawParameters& given)
{
    const double shape = given.Take("shape", SHAPE);
    Law law = Continuous<Family>(0, DBL_MAX, shape, given.Take("scale", SCALE, 1));
    law.isExponential = shape == 1;
    return law;
}

Law
Pareto(LawParameters& given)
{
    const double shape = given.Take("shape", SHAPE);
    const double scale = given.Take("scale", SCALE, 1);
    Law law = Continuous<math::pareto_distribution>(scale, DBL_MAX, scale, shape);
    law.tailIndex = shape;
    return law;
}

Law
Beta(LawParameters& given)
{
    const double alpha = given.Take("alpha", SHAPE);
    return Continuous<math::beta_distribution>(0, 1, alpha, given.Take("beta", SHAPE));
}

Law
Triangular(LawParameters& given)
{
    const double min = given.Take("min", ANY);
    const double mode = given.Take("mode", ANY);
    const double max = given.Take("max", ANY);
    if (min >= max || mode < min || mode > max)
    {
        throw std::invalid_argument("min must be below max, and mode from min to max");
    }
    return Continuous<math::triangular_distribution>(min, max, min, mode, max);
}

Law
Poisson(LawParameters& given)
{
    return Discrete<math::poisson_distribution>(LAST_WHOLE, given.Take("mean", EVENTS));
}

Law
Geometric(LawParameters& given)
{
    const double p = given.Take("p", SUCCESS);
    return Discrete<math::geometric_distribution>(p == 1 ? 0 : LAST_WHOLE, p);
}

Law
Binomial(LawParameters& given)
{
    const double n = given.Take("n", TRIALS);
    return Discrete<math::binomial_distribution>(n, n, given.Take("p", CHANCE));
}

Law
Empirical(LawParameters& given)
{
    const MeasurementSource source{given.TakeText("file", true),
                                   given.TakeText("column"),
                                   ToLower(given.TakeText("decimal"))};
    given.Finish(); // before the file is blamed
    Law law;
    law.values = LoadMeasurements(source);
    law.low = law.values->front();
    law.high = law.values->back();
    return law;
}

} // namespace

Law
ParseLaw(const std::string& spec)
{
    static const std::map<std::string, Law (*)(LawParameters&)> laws{
        {"beta", Beta},
        {"binomial", Binomial},
        {"empirical", Empirical},
        {"exponential", Exponential},
        {"gamma", Shaped<math::gamma_distribution>},
        {"geometric", Geometric},
        {"lognormal", LogNormal},
        {"normal", Normal},
        {"pareto", Pareto},
        {"poisson", Poisson},
        {"triangular", Triangular},
        {"weibull", Shaped<math::weibull_distribution>}};
    try
    {
        LawParameters given(spec);
        const auto entry = laws.find(given.GetName());
        if (entry == laws.end())
        {
            std::vector<std::string> names;
            for (const auto& law : laws)
            {
                names.push_back(law.first);
            }
            throw std::invalid_argument("unknown law; the names are " + JoinWords(names));
        }
        Law law = entry->second(given);
        law.spec = given.Finish();
        return law;
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument("Distribution=" + spec + ": " + error.what());
    }
}

} // namespace ns3::stochastic
