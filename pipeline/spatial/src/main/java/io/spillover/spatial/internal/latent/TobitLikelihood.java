package io.spillover.spatial.internal.latent;

import io.spillover.spatial.internal.optim.Likelihood;
import io.spillover.spatial.internal.regression.ProbitLikelihood;
import io.spillover.spatial.internal.stats.StandardNormal;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Tobit likelihood in Olsen's concave form. With θ = 1/σ, a row's index is θ·(x′β − v), where v
 * is the cutoff if the row is censored. One more row, the last, has the index θ and carries m·ln θ
 * for the m uncensored rows.
 *
 * @param uncensored by row, 1 if v is observed and 0 if it is censored
 */
record TobitLikelihood(double[] uncensored) implements Likelihood {
  @Override
  public double evaluate(double[] index, double[] score, double[] weight) {
    int last = uncensored.length;
    int[] censored = IntStream.range(0, last).filter(i -> uncensored[i] == 0).toArray();
    double[] tailScore = new double[censored.length];
    double[] tailWeight = new double[censored.length];
    double sum =
        new ProbitLikelihood(new double[censored.length])
            .evaluate(
                Arrays.stream(censored).mapToDouble(i -> index[i]).toArray(),
                tailScore,
                tailWeight);
    for (int i = 0, k = 0; i < last; i++) {
      if (uncensored[i] == 0) {
        score[i] = tailScore[k];
        weight[i] = tailWeight[k++];
      } else {
        sum += StandardNormal.logDensity(index[i]);
        score[i] = -index[i];
        weight[i] = 1;
      }
    }
    double theta = index[last] > 0 ? index[last] : Double.NaN;
    int count = last - censored.length;
    score[last] = count / theta;
    weight[last] = count / (theta * theta);
    return sum + count * Math.log(theta);
  }

  @Override
  public double expectedWeight(double index) {
    throw new UnsupportedOperationException(
        "Tobit standard errors come from the observed information");
  }

  @Override
  public double saturated() {
    return 0;
  }

  @Override
  public Likelihood of(double[] responses) {
    return new TobitLikelihood(responses);
  }
}
