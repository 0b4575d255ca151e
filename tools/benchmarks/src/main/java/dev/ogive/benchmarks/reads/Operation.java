package dev.ogive.benchmarks.reads;

import dev.ogive.benchmarks.engine.EngineKind;

/** The methods of {@link ReadBenchmark}. */
enum Operation {
  HIT("Get hit"),
  MISS("Get miss"),
  SCAN("Seek and read 100");

  final String title;

  Operation(String title) {
    this.title = title;
  }

  boolean appliesTo(EngineKind engine) {
    return switch (this) {
      case HIT -> true;
      case MISS -> engine != EngineKind.FLOOR && engine != EngineKind.POINT_INDEX;
      case SCAN -> engine.scans() && engine != EngineKind.POINT_INDEX;
    };
  }
}
