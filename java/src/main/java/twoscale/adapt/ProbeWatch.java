package twoscale.adapt;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import twoscale.elasticity.MaterialLaw;
import twoscale.mesh.Tetrahedron;
import twoscale.model.Probe;
import twoscale.post.Evaluation;
import twoscale.post.HotSpot.Trend;
import twoscale.post.PeakCells;
import twoscale.post.Probes;
import twoscale.space.Space;

/** Follows each probe's stress over the rounds of a step, and asks for finer cells around it. */
final class ProbeWatch {
  /** A stress near zero is measured against this share of the body's typical stress. */
  private static final double LEAST_SCALE = 0.25;

  /** A split leaves less than half the error that it removes. */
  private static final double CHANGE = 2;

  /** For each probe: its cells, and the sums of their sizes' logarithms and squared errors. */
  private static final int WIDTH = 3;

  private final List<Probe> probes;
  private final double accuracy;
  private final List<Trail> trails = new ArrayList<>();
  private final List<Trend> trends = new ArrayList<>();
  private final BitSet wanted = new BitSet();
  private boolean movedFromAfar;
  private int roundsNeeded;

  ProbeWatch(List<Probe> probes, double accuracy) {
    this.probes = probes;
    this.accuracy = accuracy;
    probes.forEach(probe -> trails.add(new Trail()));
  }

  /** Takes a round's readings. Collective. */
  void observe(
      Evaluation evaluation, Probes located, Concentrations concentrations, double typicalStress) {
    double[] sums = sums(evaluation, located);
    BitSet hosts = new BitSet();
    trends.clear();
    movedFromAfar = false;
    roundsNeeded = 0;
    for (int i = 0, at = 0; i < probes.size(); i++, at += WIDTH) {
      Probe probe = probes.get(i);
      double[] stress =
          Objects.requireNonNull(evaluation.response().probes().get(probe.name())).stress().clone();
      for (int shear = 3; shear < 6; shear++) {
        stress[shear] *= Math.sqrt(2);
      }
      Trail.Sample sample =
          new Trail.Sample(
              Math.exp(sums[at + 1] / sums[at]), stress, Math.sqrt(sums[at + 2] / sums[at]));
      Trail trail = trails.get(i);
      trail.add(sample);
      double allowed = accuracy * Math.max(sample.magnitude(), LEAST_SCALE * typicalStress);
      Trend trend =
          concentrations.touches(probe.position(), 0)
              ? Trend.SINGULAR
              : trail.judge(allowed, CHANGE * allowed);
      trends.add(trend);
      if (trend == Trend.UNRESOLVED) {
        movedFromAfar |= sample.error() < allowed / 4 && trail.change() > allowed;
        roundsNeeded = Math.max(roundsNeeded, sample.error() > 3 * allowed ? 2 : 1);
        for (int cell : located.cellsAt(i)) {
          hosts.set(cell);
        }
      }
    }
    wanted.clear();
    if (roundsNeeded > 0) {
      wantAround(evaluation.stresses().space(), hosts);
    }
  }

  void forgetLastRound() {
    trails.forEach(Trail::removeLatest);
  }

  /** The cells of this rank that should be split. */
  BitSet wantedCells() {
    return wanted;
  }

  /** How many more rounds the probes are likely to need. */
  int roundsNeeded() {
    return roundsNeeded;
  }

  /** Whether a probe's stress still moves although its own cells are fine enough. */
  boolean movedFromAfar() {
    return movedFromAfar;
  }

  /** The probes with a trend. */
  List<Probe> with(Trend trend) {
    List<Probe> found = new ArrayList<>();
    for (int i = 0; i < probes.size(); i++) {
      if (trends.get(i) == trend) {
        found.add(probes.get(i));
      }
    }
    return found;
  }

  private double[] sums(Evaluation evaluation, Probes located) {
    Space space = evaluation.stresses().space();
    MaterialLaw law = evaluation.stresses().materials().law();
    double[] sums = new double[WIDTH * probes.size()];
    for (int i = 0; i < probes.size(); i++) {
      for (int cell : located.cellsAt(i)) {
        double volume = Math.abs(Tetrahedron.volume(space.coordinates(), space.cells(), cell));
        double energy = evaluation.norm() * evaluation.cellErrors()[cell];
        double error = PeakCells.stressError(space, law, cell, energy);
        sums[WIDTH * i]++;
        sums[WIDTH * i + 1] += Math.log(6 * volume) / 3;
        sums[WIDTH * i + 2] += error * error;
      }
    }
    space.communicator().sum(sums);
    return sums;
  }

  /** A probe's stress is recovered from the cells around its own. Collective. */
  private void wantAround(Space space, BitSet hosts) {
    int[] corners = space.cells();
    boolean[] touched = new boolean[space.nodeCount()];
    for (int cell = hosts.nextSetBit(0); cell >= 0; cell = hosts.nextSetBit(cell + 1)) {
      for (int i = 4 * cell; i < 4 * cell + 4; i++) {
        touched[corners[i]] = true;
      }
    }
    space.shared().any(touched);
    for (int i = 0; i < corners.length; i++) {
      if (touched[corners[i]]) {
        wanted.set(i / 4);
      }
    }
  }
}
