package dev.ogive.cli.report;

import java.util.function.DoubleFunction;

/** An SVG chart whose data both run from 0 to 1. The style sheet gives the colours. */
final class Plot {
  private static final double WIDTH = 520;
  private static final double HEIGHT = 236;
  private static final double LEFT = 56;
  private static final double RIGHT = 14;
  private static final double TOP = 10;
  private static final double BOTTOM = 24;

  private final StringBuilder svg = new StringBuilder();

  /** {@code yLabel} names a share of the height. */
  Plot(String description, DoubleFunction<String> yLabel) {
    svg.append(
        Html.fill(
            "<svg viewBox=\"0 0 %s %s\" role=\"img\" aria-label=\"%s\">",
            WIDTH, HEIGHT, description));
    for (int tick = 0; tick <= 4; tick++) {
      double y = y(tick / 4.0);
      svg.append(Html.fill("<path class=\"grid\" d=\"M%s %sH%s\"/>", LEFT, y, x(1)));
      svg.append(
          Html.fill(
              "<text x=\"%s\" y=\"%s\" text-anchor=\"end\">%s</text>",
              LEFT - 6, y + 4, yLabel.apply(tick / 4.0)));
    }
  }

  /** The least round number at or above {@code value} whose quarters are round too. */
  static double ceiling(double value) {
    double power = Math.pow(10, Math.floor(Math.log10(Math.max(value, 1) / 4)));
    for (int step : new int[] {1, 2, 3, 5}) {
      if (4 * step * power >= value) {
        return Math.max(4, 4 * step * power);
      }
    }
    return Math.max(4, 40 * power);
  }

  private static double x(double share) {
    return LEFT + share * (WIDTH - LEFT - RIGHT);
  }

  private static double y(double share) {
    return HEIGHT - BOTTOM - share * (HEIGHT - TOP - BOTTOM);
  }

  Plot label(double at, String text) {
    String anchor = at == 0 ? "start" : at == 1 ? "end" : "middle";
    svg.append(
        Html.fill(
            "<text x=\"%s\" y=\"%s\" text-anchor=\"%s\">%s</text>",
            x(at), HEIGHT - 6, anchor, text));
    return this;
  }

  Plot line(String style, double[] xs, double[] ys) {
    return path(style, xs, ys, "L", "");
  }

  Plot dots(String style, double[] xs, double[] ys) {
    return path(style, xs, ys, "M", "h0");
  }

  private Plot path(String style, double[] xs, double[] ys, String joint, String suffix) {
    svg.append("<path class=\"").append(style).append("\" d=\"");
    String last = "";
    for (int i = 0; i < xs.length; i++) {
      String point = Html.fill("%s %s", x(xs[i]), y(ys[i]));
      if (!point.equals(last)) {
        svg.append(i == 0 ? "M" : joint).append(point).append(suffix);
      }
      last = point;
    }
    svg.append("h0\"/>");
    return this;
  }

  /** Draws equal columns side by side. */
  Plot columns(String style, double[] heights) {
    double width = (x(1) - x(0)) / heights.length;
    for (int i = 0; i < heights.length; i++) {
      if (heights[i] > 0) {
        svg.append(
            Html.fill(
                "<rect class=\"%s\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"/>",
                style, x(0) + i * width, y(heights[i]), width - 1, y(0) - y(heights[i])));
      }
    }
    return this;
  }

  String finish() {
    return svg + "</svg>";
  }
}
