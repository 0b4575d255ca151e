package dev.ogive.integration.disk;

import java.util.Map;
import java.util.Random;

/** A file or a directory. Copies go through {@code copied}, which keeps hard links shared. */
sealed interface Node permits FileNode, DirectoryNode {
  /** A copy with the same cached and the same durable state. */
  Node copy(Map<Node, Node> copied);

  /** One of the states that a power loss could leave. */
  Node afterPowerLoss(Random random, Map<Node, Node> copied);
}
