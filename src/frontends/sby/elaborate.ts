/** From a task's script to a design, through Yosys's own Verilog reader or through our SystemVerilog front end. */
import { type Command, statementsOf } from '../../formats/sby/script.ts';
import { InputError, type Place } from '../../model/errors.ts';
import { interpret } from './interpretation.ts';
import { elaborateNatively, UnreadSource } from './native/elaborate.ts';
import { originOf } from './origins.ts';
import type { Request, TaskDesign } from './request.ts';

async function elaborateOurselves(commands: readonly Command[], request: Request): Promise<TaskDesign> {
  const { directory, multiclock, depth, files } = request;
  const folder = `${directory}/src`;
  const options = interpret(commands, folder);
  const { elaborate } = await import('../systemverilog/elaborate.ts');
  const moved = (place?: Place): Place | undefined =>
    place && place.file !== request.file ? originOf(place, folder, files) : place;
  try {
    const design = await elaborate([], {
      ...options,
      depth,
      isBounded: depth !== undefined,
      yosysSteps: multiclock ? 'multiclock' : 'single',
    });
    const [properties, assumptions] = [
      design.properties.map((each) => ({ ...each, place: moved(each.place) })),
      design.assumptions.map((each) => ({ ...each, place: moved(each.place) })),
    ];
    const signals = design.signals.map((each) => ({ ...each, place: moved(each.place) }));
    return { ...design, properties, assumptions, signals, frontEnd: 'gateproof' };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.message, {
          place: moved(error.place),
          hint: error.hint,
          others: error.others.map(
            (other) => new InputError(other.message, { place: moved(other.place), hint: other.hint }),
          ),
        })
      : error;
  }
}

export async function elaborateTask(request: Request): Promise<TaskDesign> {
  const statements = statementsOf(request.script);
  const commands = statements.flatMap((statement) => statement.commands);
  if (commands.length === 0)
    throw new InputError('there is no [script], so there is no design', { place: { file: request.file } });
  const choice = commands.findLast(({ name, args }) => name === 'read' && /^-(?:no)?verific$/.test(args[0]))?.args[0];
  const isVhdl = ({ name, args }: Command): boolean => name === 'read' && args[0]?.startsWith('-vhdl');
  if (choice === '-verific' || commands.some((command) => command.name === 'verific' || isVhdl(command)))
    return elaborateOurselves(commands, request);

  try {
    return await elaborateNatively(statements, request);
  } catch (error) {
    if (!(error instanceof UnreadSource) || choice === '-noverific') throw error;
    try {
      return await elaborateOurselves(commands, request);
    } catch (other) {
      // A fault of the script alone would hide why our front end was tried.
      if (!(other instanceof InputError) || !commands.some(({ line }) => line.place.text === other.place?.text))
        throw other;
      throw new InputError(error.message, { place: error.place, hint: `Yosys cannot read this, and ${other.message}` });
    }
  }
}
