// SPDX-License-Identifier: GPL-2.0-only

#include "benchmarks.h"

#include "ns3/core-module.h"
#include "ns3/stochastic-module.h"

#include <benchmark/benchmark.h>
#include <boost/random/beta_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/weibull_distribution.hpp>
#include <dlfcn.h>

#ifdef HAVE_GSL
#include <gsl/gsl_randist.h>
#endif

namespace ns3::stochastic
{
namespace
{

template <typename Draw>
void
AddDraw(const std::string& name, Draw draw)
{
    benchmark::RegisterBenchmark(name.c_str(), [draw](benchmark::State& state) mutable {
        while (state.KeepRunning())
        {
            benchmark::DoNotOptimize(draw());
        }
    });
}

/// Times @p fill on an array of 1024 values, per value.
template <typename Fill>
void
AddFill(const std::string& name, Fill fill)
{
    benchmark::RegisterBenchmark((name + "-1024").c_str(), [fill](benchmark::State& state) mutable {
        std::vector<double> values(1024);
        while (state.KeepRunningBatch(values.size()))
        {
            fill(values);
            benchmark::DoNotOptimize(values.data());
            benchmark::ClobberMemory();
        }
    });
}

Ptr<RandomVariableStream>
MakeVariable(const std::string& type)
{
    PointerValue pointer;
    pointer.DeserializeFromString("ns3::" + type, nullptr);
    return pointer.Get<RandomVariableStream>();
}

void
AddVariable(const std::string& name, const Ptr<RandomVariableStream>& variable)
{
    AddDraw(name, [variable] { return variable->GetValue(); });
}

void
AddVariable(const std::string& name, const std::string& type)
{
    AddVariable(name, MakeVariable(type));
}

void
AddGetValues(const std::string& name, const std::string& type)
{
    const auto variable = DynamicCast<GeneratorRandomVariable>(MakeVariable(type));
    AddFill(name, [variable](std::vector<double>& values) {
        variable->GetValues(values.data(), values.size());
    });
}

/// The peers are called directly, without ns-3's virtual call.
template <typename Distribution>
void
AddBoost(const std::string& group, const Distribution& given = Distribution())
{
    AddDraw(group + "/boost-mt19937",
            [engine = boost::random::mt19937(), distribution = given]() mutable {
                return distribution(engine);
            });
    AddFill(group + "/boost-mt19937",
            [engine = boost::random::mt19937(),
             distribution = given](std::vector<double>& values) mutable {
                std::generate(values.begin(), values.end(), [&] { return distribution(engine); });
            });
}

/// Gives 16 uniforms in each power of two from 2^-13 to 1/2, and their mirror images.
class GridEngine : public Engine
{
  public:
    static constexpr int COUNT = 2 * 16 * 12;

    double Next() override
    {
        const int piece = m_count / 2;
        const double t = std::ldexp(1 + (piece % 16 + 0.5) / 16, piece / 16 - 13);
        return m_count++ % 2 == 0 ? t : 1 - t;
    }

    double GetStep() const override
    {
        return 0x1p-53;
    }

  private:
    int m_count{0};
};

/// Boost.Random has no Pareto law, but the logarithm of a Pareto value is exponential.
struct BoostPareto
{
    double operator()(boost::random::mt19937& engine)
    {
        return std::exp(exponential(engine));
    }

    boost::random::exponential_distribution<> exponential{2.5};
};

/// Times InverseRandomVariable's draws, and its set-up: a new variable that fills all of its table.
void
AddInverse(const std::string& group, const std::string& spec)
{
    const std::string type = "InverseRandomVariable[Distribution=" + spec;
    AddVariable(group + "/table", type + "]");
    AddGetValues(group + "/table", type + "]");
    // With Min it does not share the table of those two. The grid meets every piece.
    AddDraw("table-setup/" + group,
            [type, min = std::string(group == "pareto" ? "1.000000001" : "1e-300")] {
                const auto variable = MakeVariable(type + "|Min=" + min + "|Generator=grid]");
                double sum = 0;
                for (int i = 0; i < GridEngine::COUNT; ++i)
                {
                    sum += variable->GetValue();
                }
                return sum;
            });
}

void
RegisterInverseBenchmarks()
{
    RegisterGenerator("grid", [](SpecFields& fields) {
        Generator generator = fields.MakeGenerator(0, 0);
        generator.make = [](StreamKey) { return std::make_unique<GridEngine>(); };
        return generator;
    });
    AddVariable("gamma/stock", "GammaRandomVariable[Alpha=2.5|Beta=1]");
    AddInverse("gamma", "gamma:shape=2.5,scale=1");
    AddBoost("gamma", boost::random::gamma_distribution<>(2.5, 1));

    AddVariable("gamma-0.3/stock", "GammaRandomVariable[Alpha=0.3|Beta=1]");
    AddInverse("gamma-0.3", "gamma:shape=0.3,scale=1");
    AddBoost("gamma-0.3", boost::random::gamma_distribution<>(0.3, 1));

    AddVariable("lognormal/stock", "LogNormalRandomVariable[Mu=0|Sigma=1]");
    AddInverse("lognormal", "lognormal:mu=0,sigma=1");
    AddBoost("lognormal", boost::random::lognormal_distribution<>(0, 1));

    AddVariable("weibull/stock", "WeibullRandomVariable[Shape=1.5|Scale=1]");
    AddInverse("weibull", "weibull:shape=1.5,scale=1");
    AddBoost("weibull", boost::random::weibull_distribution<>(1.5, 1));

    AddVariable("pareto/stock", "ParetoRandomVariable[Shape=2.5|Scale=1]");
    AddInverse("pareto", "pareto:shape=2.5,scale=1");
    AddBoost<BoostPareto>("pareto");

    AddInverse("beta", "beta:alpha=4,beta=3");
    AddBoost("beta", boost::random::beta_distribution<>(4, 3));

    AddInverse("poisson", "poisson:mean=100");
    AddBoost("poisson", boost::random::poisson_distribution<>(100));
}

double
BetaDensity(double x)
{
    return 60 * x * x * x * (1 - x) * (1 - x);
}

/// ns-3's own generator behind a UniformRandomVariable, where a preloaded library hides it.
class HiddenStockUniform : public RandomVariableStream
{
  public:
    explicit HiddenStockUniform(void* core)
        : m_draw(reinterpret_cast<double (*)(double*)>(dlsym(core, "_ZN3ns39RngStream7RandU01Ev")))
    {
    }

    double GetValue() override
    {
        const double value = m_draw(m_state.data());
        return IsAntithetic() ? 1 - value : value;
    }

    uint32_t GetInteger() override
    {
        return static_cast<uint32_t>(GetValue());
    }

  private:
    double (*m_draw)(double*);
    std::array<double, 6> m_state{1, 1, 1, 1, 1, 1};
};

} // namespace

void
RegisterDrawBenchmarks()
{
    AddVariable("uniform/stock", "UniformRandomVariable");
    AddVariable("uniform/LcgUniformRandomVariable", "LcgUniformRandomVariable");
    for (const std::string spec :
         {"lcg128", "minstd", "randu", "mrg32k3a", "mt19937", "pcg64", "philox"})
    {
        AddVariable("uniform/" + spec, "PluggableUniformRandomVariable[Generator=" + spec + "]");
    }
    AddGetValues("uniform/lcg128", "PluggableUniformRandomVariable");
    AddGetValues("uniform/lcg128-scaled", "PluggableUniformRandomVariable[Min=2|Max=5]");
    AddBoost<boost::random::uniform_01<>>("uniform");

    AddVariable("exponential/stock", "ExponentialRandomVariable");
    AddVariable("exponential/inverse", "InverseExponentialRandomVariable");
    AddGetValues("exponential/inverse", "InverseExponentialRandomVariable");
    AddVariable("exponential/ziggurat", "ZigguratExponentialRandomVariable");
    AddGetValues("exponential/ziggurat", "ZigguratExponentialRandomVariable");
    AddBoost<boost::random::exponential_distribution<>>("exponential");

    AddVariable("normal/stock", "NormalRandomVariable");
    AddVariable("normal/polar", "PolarNormalRandomVariable");
    AddVariable("normal/box-muller", "BoxMullerNormalRandomVariable");
    AddVariable("normal/rejection", "RejectionNormalRandomVariable");
    AddVariable("normal/inverse", "InverseNormalRandomVariable");
    AddVariable("normal/logistic", "InverseNormalRandomVariable[Quantile=Logistic]");
    AddVariable("normal/ziggurat", "ZigguratNormalRandomVariable");
    AddGetValues("normal/ziggurat", "ZigguratNormalRandomVariable");
    AddBoost<boost::random::normal_distribution<>>("normal");

    for (const std::string n : {"1000", "100000"})
    {
        const std::string stock = "ZipfRandomVariable[Alpha=0.8|N=" + n + "]";
        AddVariable("zipf-" + n + "/stock", stock);
        AddVariable("zipf-" + n + "/inverse", "Inverse" + stock);
        AddGetValues("zipf-" + n + "/inverse", "Inverse" + stock);
    }

    const auto beta = CreateObject<RejectionRandomVariable>();
    beta->SetDensity(MakeCallback(&BetaDensity));
    beta->SetConstantMajorant(2.0736);
    AddVariable("beta/rejection", beta);

    RegisterInverseBenchmarks();

#ifdef HAVE_GSL
    const std::shared_ptr<gsl_rng> gsl(gsl_rng_alloc(gsl_rng_mt19937), gsl_rng_free);
    AddVariable("uniform/gsl:taus2", "PluggableUniformRandomVariable[Generator=gsl:taus2]");
    AddDraw("uniform/gsl-mt19937", [gsl] { return gsl_rng_uniform(gsl.get()); });
    AddDraw("exponential/gsl-mt19937", [gsl] { return gsl_ran_exponential(gsl.get(), 1); });
    AddDraw("normal/gsl-mt19937", [gsl] { return gsl_ran_gaussian(gsl.get(), 1); });
    AddDraw("beta/gsl-mt19937", [gsl] { return gsl_ran_beta(gsl.get(), 4, 3); });
#endif
}

bool
RegisterSwapBenchmarks()
{
    const std::string spec = GetEffectiveSpec(ParseGenerator("mrg32k3a"));
    Dl_info core;
    if (spec == "mrg32k3a" ||
        dladdr(dlsym(RTLD_NEXT, "_ZN3ns314RngSeedManager6GetRunEv"), &core) == 0)
    {
        return false;
    }
    AddVariable("swapped-uniform/stock",
                CreateObject<HiddenStockUniform>(dlopen(core.dli_fname, RTLD_NOW | RTLD_NOLOAD)));
    AddVariable("swapped-uniform/" + spec, "UniformRandomVariable");
    return true;
}

} // namespace ns3::stochastic
