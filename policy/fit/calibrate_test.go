package fit

import (
	"math"
	"testing"

	"leadoff/policy"
	"leadoff/policy/glmm"
	"leadoff/policy/internal/average"
	"leadoff/state"
)

// These made-up chances of a throw, and of an out on it, are by throws made.
var (
	throwChances = [3]float64{0.06, 0.045, 0.015}
	outChances   = [3]float64{0.03, 0.06, 0.3}
)

// calibratedLeague has every play alike, and the paper's other coefficients.
func calibratedLeague(betterThrows float64) []policy.Coefficients {
	components := append(paperComponents(paperTable), policy.Coefficients{}, policy.Coefficients{})
	play := leadPlay{attempt: 1}
	play.logOdds[policy.StolenBase] = float32(components[policy.StolenBase].Intercept)
	for c, chances := range map[policy.Component][3]float64{policy.PickoffAttempt: throwChances, policy.PickoffSuccess: outChances} {
		k := &components[c]
		k.Intercept = average.Logit(chances[0])
		for throws, chance := range chances {
			k.Disengagements[throws] = average.Logit(chance) - k.Intercept
		}
		play.logOdds[c] = float32(k.Intercept)
	}
	calibrate(components, [3][]leadPlay{{play}, {play}, {play}}, betterThrows)
	return atFixedLead(components)
}

func TestEverySplitOfTheThirdThrowGivesTheRealCounts(t *testing.T) {
	t.Parallel()
	for _, betterThrows := range []float64{0, defaultBetterThrows, 1} {
		components := calibratedLeague(betterThrows)
		for throws, mean := range average.MeanLeads {
			chance := func(c policy.Component, lead float64) float64 {
				k := &components[c]
				return glmm.Logistic(k.Intercept + k.Disengagements[throws] + (k.Lead+k.Steeper[throws])*(lead-policy.CentreLead))
			}
			var thrown, out float64
			for _, point := range average.Leads(mean, average.LeadDeviation) {
				thrown += point.Share * chance(policy.PickoffAttempt, point.Lead)
				out += point.Share * chance(policy.PickoffAttempt, point.Lead) * chance(policy.PickoffSuccess, point.Lead)
			}
			if math.Abs(thrown/throwChances[throws]-1) > 0.01 || math.Abs(out/thrown/outChances[throws]-1) > 0.01 {
				t.Errorf("share %g, after %d throws: %.4f throws, of which %.4f are outs", betterThrows, throws, thrown, out/thrown)
			}
		}
	}
}

func TestTheDefaultSplitLiesBetweenTheExtremes(t *testing.T) {
	t.Parallel()
	var excess, steeper, leads []float64
	for _, betterThrows := range []float64{1, defaultBetterThrows, 0} {
		parameters := shipped(t, "paper").Parameters
		parameters.Components = calibratedLeague(betterThrows)
		model, err := policy.New(parameters)
		if err != nil {
			t.Fatal(err)
		}
		ladder := model.Book(state.CurrentRules(), state.Runs).Advise(policy.AverageMatchup()).Advice.Ladder
		t.Logf("with a share of %g from better throws, the leads are %v", betterThrows, ladder)
		excess = append(excess, model.Components[policy.PickoffSuccess].Disengagements[2])
		steeper = append(steeper, model.Components[policy.PickoffAttempt].Steeper[2])
		leads = append(leads, ladder[2])
	}
	if math.Abs(excess[1]-excess[0]/2) > 0.01 || steeper[0] > 0.01 || steeper[1] < 0.3 {
		t.Errorf("a third throw is better by %.2f, and steeper by %.2f", excess, steeper)
	}
	if leads[0] > leads[1]-1 || leads[1] > leads[2]-1 {
		t.Errorf("the leads after two throws are %v", leads)
	}
}
