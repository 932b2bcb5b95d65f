import { isItl } from '../../frontends/file-kind.ts';
import { readSpec } from '../../frontends/itl/index.ts';
import { SVA_HEADER, writeSva } from '../../frontends/itl/sva-writer.ts';
import { InputError } from '../../model/errors.ts';
import { withChecksum } from '../../session/output/checksum.ts';
import { writeGenerated } from '../../session/output/generated-file.ts';
import { requireParameters } from '../operations/parameters.ts';
import { type ExportOptions, validateExport } from './options.ts';

/** The properties, assertions and constraints of `.itl` files as SystemVerilog. It is also written to `options.output`. */
export async function exportSva(files: readonly string[], options: ExportOptions = {}): Promise<string> {
  validateExport(files, options);
  const other = files.find((file) => !isItl(file));
  if (other !== undefined) throw new InputError(`'${other}' is not an .itl file`, { hint: 'the export needs no RTL' });
  const spec = readSpec(files, options);
  requireParameters(spec, options.parameters);
  const text = writeSva(spec);
  if (options.output !== undefined) await writeGenerated(options.output, text, SVA_HEADER);
  // With its checksum, it is what the file holds, and may be saved as one.
  return withChecksum(text);
}
