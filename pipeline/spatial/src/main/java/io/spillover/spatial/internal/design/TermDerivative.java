package io.spillover.spatial.internal.design;

import io.spillover.spatial.Jacobian;
import io.spillover.spatial.Regressor;
import io.spillover.spatial.Regressor.Role;
import io.spillover.spatial.Rows;
import io.spillover.spatial.Slice;
import io.spillover.spatial.SpatialLag;
import io.spillover.spatial.Term;
import io.spillover.spatial.internal.lags.JacobianPaths;
import io.spillover.spatial.internal.linalg.Vectors;
import io.spillover.spatial.internal.support.Interrupts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a variable moves one term: by diag(D)·M, where M is the channel. A term's
 * Jacobian is the sum of these, by the product rule over its factors and the chain rule within
 * each. Every estimator's impacts are built from them.
 *
 * @param term its position, or {@link #EXPOSURE}
 * @param slopes D, row by row
 * @param linear whether the term is just the variable, in some role, so that D is 1
 */
public record TermDerivative(int term, Channel channel, double[] slopes, boolean linear) {
  /** Stands for the log of the exposure, whose coefficient is 1. */
  public static final int EXPOSURE = -1;

  /** W·x, under weights that are already normalised. */
  private static final SpatialLag NEIGHBOURS =
      new SpatialLag(
          SpatialLag.Form.MONADIC,
          SpatialLag.Link.IK,
          false,
          SpatialLag.Exclusion.NONE,
          SpatialLag.Pairing.BOTH,
          SpatialLag.Isolates.ZERO);

  /** How a variable moves one regressor; no slopes stand for slopes of 1. */
  private record Link(Channel channel, double @Nullable [] slopes) {
    TermDerivative in(int term, double[] outer, boolean linear) {
      return new TermDerivative(
          term, channel, slopes == null ? outer : Vectors.product(outer, slopes), linear);
    }
  }

  /**
   * The derivatives by each variable, in order of first appearance. A regressor that has Jacobians
   * is no variable itself.
   */
  public static Map<String, List<TermDerivative>> byVariable(List<Term> terms, Slice slice) {
    Map<String, Role> roles = new LinkedHashMap<>();
    terms.stream()
        .flatMap(term -> term.factors().stream())
        .filter(regressor -> slice.derivatives(regressor).isEmpty())
        .forEach(regressor -> roles.putIfAbsent(regressor.variable(), regressor.role()));
    Map<String, List<TermDerivative>> derivatives = new LinkedHashMap<>();
    roles.forEach(
        (variable, role) ->
            derivatives.put(variable, of(terms, variable, new Channel(slice, role, null))));
    return derivatives;
  }

  /** In order of first appearance. */
  public static Map<Channel, List<TermDerivative>> byChannel(List<TermDerivative> derivatives) {
    return derivatives.stream()
        .collect(
            Collectors.groupingBy(
                TermDerivative::channel, LinkedHashMap::new, Collectors.toList()));
  }

  /** {@code plain} is a channel of the variable itself, which tells whose variable it is. */
  private static List<TermDerivative> of(List<Term> terms, String variable, Channel plain) {
    Interrupts.check();
    Slice slice = plain.slice();
    Map<Regressor, List<Link>> links = new HashMap<>();
    List<TermDerivative> derivatives = new ArrayList<>();
    for (int t = 0; t < terms.size(); t++) {
      List<Regressor> factors = terms.get(t).factors();
      for (Regressor regressor : factors.stream().distinct().toList()) {
        boolean linear = factors.size() == 1 && slice.derivatives(regressor).isEmpty();
        for (Link link : links.computeIfAbsent(regressor, key -> links(key, variable, plain))) {
          derivatives.add(link.in(t, TermColumns.derivative(slice, factors, regressor), linear));
        }
      }
    }
    Jacobian exposure = slice.exposureDerivatives().get(variable);
    if (exposure != null) {
      double[] ones = Vectors.filled(slice.rows().size(), 1);
      links(exposure, plain).forEach(link -> derivatives.add(link.in(EXPOSURE, ones, false)));
    }
    return derivatives;
  }

  private static List<Link> links(Regressor regressor, String variable, Channel plain) {
    Slice slice = plain.slice();
    Map<String, Jacobian> given = slice.derivatives(regressor);
    if (given.isEmpty() && regressor.variable().equals(variable)) {
      return List.of(new Link(new Channel(slice, regressor.role(), null), null));
    }
    Jacobian jacobian = given.get(variable);
    if (jacobian == null) {
      return List.of();
    }
    return links(
        regressor.role() == Role.NEIGHBOURS
            ? jacobian.lagged(NEIGHBOURS, TermColumns.rowWeights(slice), slice.values(regressor))
            : jacobian,
        plain);
  }

  /** What stays within a row gets the channel of a role, which is much quicker to follow. */
  private static List<Link> links(Jacobian jacobian, Channel plain) {
    Slice slice = plain.slice();
    Rows rows = slice.rows();
    List<Role> roles =
        plain.ofMember() ? List.of(Role.ORIGIN, Role.DESTINATION) : List.of(Role.OWN);
    List<Link> links = new ArrayList<>();
    JacobianPaths rest = (JacobianPaths) jacobian;
    for (Role role : roles) {
      JacobianPaths.Split split =
          rest.split(
              switch (role) {
                case ORIGIN -> rows::source;
                case DESTINATION -> rows::target;
                case OWN, NEIGHBOURS -> IntUnaryOperator.identity();
              });
      if (split.slopes() != null) {
        links.add(new Link(new Channel(slice, role, null), split.slopes()));
      }
      rest = split.rest();
      if (rest == null) {
        return links;
      }
    }
    links.add(new Link(new Channel(slice, roles.get(0), rest), null));
    return links;
  }
}
