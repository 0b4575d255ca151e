package dev.ogive.integration.disk;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * Changes a simulated disk as an operator, a script or failing hardware would: past the hook, under
 * any open files, and for good, so that no power loss undoes it.
 */
public record Outsider(SimulatedDisk disk) {
  /** The files of a directory, by name. */
  public Map<String, byte[]> copyOf(Path directory) {
    Map<String, byte[]> files = new TreeMap<>();
    disk.names(directory).forEach(name -> files.put(name, disk.get(directory.resolve(name))));
    return files;
  }

  /** Flips bits of one byte, and leaves the file's times alone. */
  public void rot(Path file, int position, int mask) {
    synchronized (disk) {
      ((FileNode) disk.find(file)).rot(position, mask);
    }
  }

  /** As {@code cp} does: descriptors, mappings and hard links of the file see the new bytes. */
  public void writeInPlace(Path file, byte[] bytes) {
    synchronized (disk) {
      if (disk.find(file) instanceof FileNode node) {
        node.rewrite(bytes);
      } else {
        replace(file, bytes);
      }
    }
  }

  /** As {@code mv} does: whoever has the old file open keeps it. */
  public void replace(Path file, byte[] bytes) {
    FileNode node = new FileNode();
    node.rewrite(bytes);
    name(file, node);
  }

  /** Puts a new, empty directory in the place of whatever has its name. */
  public void replaceDirectory(Path directory) {
    name(directory, new DirectoryNode());
  }

  /** Removes a file, or a directory with all that it holds. */
  public void remove(Path path) {
    name(path, null);
  }

  private void name(Path path, Node node) {
    synchronized (disk) {
      if (disk.find(path.getParent()) instanceof DirectoryNode parent) {
        String name = path.getFileName().toString();
        Node old = parent.get(name);
        if (node != null) {
          parent.change(null, name, node);
        } else if (old != null) {
          parent.change(name, null, old);
        }
        parent.sync();
      }
    }
  }
}
