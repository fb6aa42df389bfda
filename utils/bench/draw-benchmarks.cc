// SPDX-License-Identifier: GPL-2.0-only

#include "benchmarks.h"

#include "ns3/core-module.h"
#include "ns3/stochastic-module.h"

#include <benchmark/benchmark.h>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_01.hpp>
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
AddBoost(const std::string& group)
{
    AddDraw(group + "/boost-mt19937",
            [engine = boost::random::mt19937(), distribution = Distribution()]() mutable {
                return distribution(engine);
            });
    AddFill(group + "/boost-mt19937",
            [engine = boost::random::mt19937(),
             distribution = Distribution()](std::vector<double>& values) mutable {
                std::generate(values.begin(), values.end(), [&] { return distribution(engine); });
            });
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
