// SPDX-License-Identifier: GPL-2.0-only

#include "variable-moments.h"

#include "../../model/variable/law/inversion.h"

#include "ns3/double.h"
#include "ns3/inverse-random-variable.h"
#include "ns3/stochastic-distributions.h"
#include "ns3/stochastic-input-error.h"
#include "ns3/string.h"

#include <map>

namespace ns3::stochastic
{
namespace
{

using Variable = const RandomVariableStream&;

double
Read(Variable variable, const char* name)
{
    DoubleValue value;
    variable.GetAttribute(name, value);
    return value.Get();
}

double
ReadAbove(Variable variable, const char* name, double low = 0)
{
    const double value = Read(variable, name);
    if (value <= low)
    {
        ReportBadValue(name, value, "above " + FormatNumber(low));
    }
    return value;
}

/// @return the Bound, or infinity for none
double
ReadBound(Variable variable, double low = 0)
{
    return Read(variable, "Bound") == 0 ? HUGE_VAL : ReadAbove(variable, "Bound", low);
}

/// @return the chance that a gamma variable with this @p shape and scale 1 is below @p x
double
GammaCdf(double shape, double x)
{
    return x > 1e100 ? 1 : ChiSquareCdf(2 * x, 2 * shape);
}

/// @return the sum of all products of @p k factors from a, b and c, with repeats
double
SumProducts(int k, double a, double b, double c)
{
    double sum = 0;
    for (int i = 0; i <= k; ++i)
    {
        for (int j = 0; i + j <= k; ++j)
        {
            sum += std::pow(a, i) * std::pow(b, j) * std::pow(c, k - i - j);
        }
    }
    return sum;
}

VariableMoments
OfConstant(Variable variable)
{
    return {[value = ReadAbove(variable, "Constant")](int k) { return std::pow(value, k); }, 'D'};
}

VariableMoments
OfUniform(Variable variable)
{
    return {[low = Read(variable, "Min"), high = Read(variable, "Max")](int k) {
        return SumProducts(k, low, high, 0) / (k + 1);
    }};
}

VariableMoments
OfTriangular(Variable variable)
{
    const double low = Read(variable, "Min");
    const double high = ReadAbove(variable, "Max", low);
    const double mode = 3 * Read(variable, "Mean") - low - high;
    if (std::abs(mode - (low + high) / 2) > (high - low) * (0.5 + 1e-9))
    {
        ReportBadValue("Mean", Read(variable, "Mean"), "in the middle third from Min to Max");
    }
    return {[=](int k) { return 2 * SumProducts(k, low, mode, high) / ((k + 1) * (k + 2)); }};
}

/// A value above the bound is drawn again, so the distribution is cut and scaled up.
VariableMoments
MakeWeibull(double scale, double shape, double bound)
{
    const double end = std::pow(bound / scale, shape);
    if (end < 1e-6)
    {
        ReportBadValue("Bound", bound, "large enough for a value to fall below it now and then");
    }
    return {[=](int k) {
                return std::pow(scale, k) * std::tgamma(1 + k / shape) *
                       GammaCdf(1 + k / shape, end) / GammaCdf(1, end);
            },
            shape == 1 && std::isinf(bound) ? 'M' : 'G'};
}

VariableMoments
OfExponential(Variable variable)
{
    return MakeWeibull(ReadAbove(variable, "Mean"), 1, ReadBound(variable));
}

VariableMoments
OfWeibull(Variable variable)
{
    return MakeWeibull(ReadAbove(variable, "Scale"),
                       ReadAbove(variable, "Shape"),
                       ReadBound(variable));
}

VariableMoments
MakeGamma(double shape, double scale)
{
    return {[=](int k) {
                double moment = 1;
                for (int i = 0; i < k; ++i)
                {
                    moment *= (shape + i) * scale;
                }
                return moment;
            },
            shape == 1 ? 'M' : 'G'};
}

VariableMoments
OfGamma(Variable variable)
{
    return MakeGamma(ReadAbove(variable, "Alpha"), ReadAbove(variable, "Beta"));
}

VariableMoments
OfErlang(Variable variable)
{
    StringValue stages;
    variable.GetAttribute("K", stages);
    if (std::stod(stages.Get()) < 1)
    {
        ReportBadValue("K", std::stod(stages.Get()), "at least 1");
    }
    // In ns-3, Lambda is the mean of a stage, and not its rate.
    return MakeGamma(std::stod(stages.Get()), ReadAbove(variable, "Lambda"));
}

VariableMoments
OfLogNormal(Variable variable)
{
    return {[mu = Read(variable, "Mu"), sigma = Read(variable, "Sigma")](int k) {
        return std::exp(k * mu + k * k * sigma * sigma / 2);
    }};
}

VariableMoments
OfNormal(Variable variable)
{
    const double mean = ReadAbove(variable, "Mean");
    const double variance = ReadAbove(variable, "Variance");
    const double end = std::pow(ReadAbove(variable, "Bound"), 2) / (2 * variance);
    const double second = variance * GammaCdf(1.5, end) / GammaCdf(0.5, end);
    const double fourth = 3 * variance * variance * GammaCdf(2.5, end) / GammaCdf(0.5, end);
    return {[=](int k) {
        return std::pow(mean, k) * (1 + k * (k - 1) / 2.0 * second / (mean * mean)) +
               (k == 4 ? fourth : 0);
    }};
}

VariableMoments
OfInverseNormal(Variable variable)
{
    StringValue quantile;
    variable.GetAttribute("Quantile", quantile);
    return quantile.Get() == "Exact" ? OfNormal(variable) : VariableMoments();
}

VariableMoments
OfPareto(Variable variable)
{
    const double scale = ReadAbove(variable, "Scale");
    const double shape = ReadAbove(variable, "Shape");
    const double span = std::log(ReadBound(variable, scale) / scale);
    // The logarithm of a value is exponential.
    const auto integrate = [span](double rate) {
        return rate == 0 ? span : std::expm1(rate * span) / rate;
    };
    return {[=](int k) { return std::pow(scale, k) * integrate(k - shape) / integrate(-shape); },
            'G',
            std::isinf(span) ? shape : HUGE_VAL};
}

VariableMoments
OfZeta(Variable variable)
{
    return {nullptr, 'G', ReadAbove(variable, "Alpha", 1) - 1};
}

VariableMoments
OfInverse(Variable variable)
{
    const auto& inverse = dynamic_cast<const InverseRandomVariable&>(variable);
    const auto law = ReportingBadInput([&] {
        return GetInversion(inverse.GetDistribution(), inverse.GetMin(), inverse.GetMax());
    });
    return {[law](int k) { return law->GetMoment(k); },
            law->IsExponential() ? 'M' : 'G',
            law->GetTailIndex()};
}

} // namespace

VariableMoments
FindMoments(const RandomVariableStream& variable)
{
    static const std::map<std::string, VariableMoments (*)(Variable)> formulas{
        {"ns3::BoxMullerNormalRandomVariable", OfNormal},
        {"ns3::ConstantRandomVariable", OfConstant},
        {"ns3::ErlangRandomVariable", OfErlang},
        {"ns3::ExponentialRandomVariable", OfExponential},
        {"ns3::GammaRandomVariable", OfGamma},
        {"ns3::InverseExponentialRandomVariable", OfExponential},
        {"ns3::InverseNormalRandomVariable", OfInverseNormal},
        {"ns3::InverseRandomVariable", OfInverse},
        {"ns3::LcgUniformRandomVariable", OfUniform},
        {"ns3::LogNormalRandomVariable", OfLogNormal},
        {"ns3::NormalRandomVariable", OfNormal},
        {"ns3::ParetoRandomVariable", OfPareto},
        {"ns3::PluggableUniformRandomVariable", OfUniform},
        {"ns3::PolarNormalRandomVariable", OfNormal},
        {"ns3::RejectionNormalRandomVariable", OfNormal},
        {"ns3::TriangularRandomVariable", OfTriangular},
        {"ns3::UniformRandomVariable", OfUniform},
        {"ns3::WeibullRandomVariable", OfWeibull},
        {"ns3::ZetaRandomVariable", OfZeta},
        {"ns3::ZigguratExponentialRandomVariable", OfExponential},
        {"ns3::ZigguratNormalRandomVariable", OfNormal}};
    const auto formula = formulas.find(variable.GetInstanceTypeId().GetName());
    return formula == formulas.end() ? VariableMoments() : formula->second(variable);
}

} // namespace ns3::stochastic
