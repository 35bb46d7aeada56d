package org.wql.cli.database;

import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.Path;
import java.util.Optional;
import org.neo4j.collection.ResourceRawIterator;
import org.neo4j.internal.kernel.api.exceptions.ProcedureException;
import org.neo4j.internal.kernel.api.procs.ProcedureHandle;
import org.neo4j.kernel.api.ResourceMonitor;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.kernel.api.procedure.CallableProcedure;
import org.neo4j.kernel.api.procedure.Context;
import org.neo4j.kernel.api.procedure.ProcedureView;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.TextValue;
import org.neo4j.values.storable.Values;

/** A procedure of Neosemantics that reads a URL, kept to the web and the import folder. */
final class ConfinedFetch extends CallableProcedure.BasicProcedure {
  private final ProcedureView unconfined;
  private final int id;
  private final Path folder;

  /** The view is one that still holds the original procedure. */
  ConfinedFetch(ProcedureView unconfined, ProcedureHandle original, Path folder) {
    super(original.signature());
    this.unconfined = unconfined;
    this.id = original.id();
    this.folder = folder;
  }

  @Override
  public ResourceRawIterator<AnyValue[], ProcedureException> apply(
      Context context, AnyValue[] arguments, ResourceMonitor monitor) throws ProcedureException {
    AnyValue[] checked = arguments.clone();
    if (arguments[0] instanceof TextValue url && !url.stringValue().matches("(?is)https?://.*")) {
      checked[0] = Values.stringValue(inFolder(url.stringValue()).orElseThrow(this::refusal));
    }
    return unconfined.callProcedure(context, id, checked, monitor);
  }

  /**
   * The URL of the file, if that lies in the folder. After a {@code !} comes an archive's entry.
   */
  private Optional<String> inFolder(String url) {
    String file = url.replaceFirst("(?s)!.*", "");
    try {
      Path real = Path.of(URI.create(file.replace(" ", "%20"))).toRealPath();
      return Optional.of(real)
          .filter(
              path ->
                  file.startsWith("file:")
                      && !path.toString().contains("!")
                      && path.startsWith(folder))
          .map(path -> path.toUri() + url.substring(file.length()));
    } catch (IOException | IllegalArgumentException | FileSystemNotFoundException noSuchFile) {
      return Optional.empty();
    }
  }

  private ProcedureException refusal() {
    return new ProcedureException(
        Status.Procedure.ProcedureCallFailed,
        "[WQL-ACCESS] %s reads only from the web, and files that are in the import folder: %sNAME",
        signature().name(),
        folder.toUri());
  }
}
