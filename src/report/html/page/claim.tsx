import type { JSX } from 'preact';
import type { Claim } from '../../../model/result/result.ts';
import { usePage } from './context.ts';
import { Field } from './detail.tsx';
import { toneOfVerdict } from './status.tsx';
import { countOf } from './text.tsx';

const code = (texts: readonly string[]): JSX.Element[] => texts.map((text) => <code>{text}</code>);

export function ClaimView({ claim }: { claim: Claim }): JSX.Element {
  const { title, status } = usePage().contents;
  const { isAboutRtl, parameters, usesInitialValues, reset, warmUp, constraints, given, determined, ignored } = claim;
  const verdict =
    status !== 'pass'
      ? 'Not established. This is what the properties would say if every result passed.'
      : isAboutRtl
        ? `The properties hold on ${title}, and they are complete.`
        : `The properties of ${title} are complete. With no RTL, nothing was proved of a design.`;
  const conditions = constraints.map(({ name, source, condition }) => (
    <>
      <b>{name}</b> <span class="dim">{source}</span>
      <br />
      <code>{condition}</code>
    </>
  ));
  return (
    <article>
      <p class={`message ${toneOfVerdict(status)}`}>{verdict}</p>
      <dl class="fields claim">
        <Field label="From cycle 0 on, they fix" items={code(determined)} />
        <Field label="They say nothing of" items={code(ignored)} />
        <Field
          label="With"
          items={[
            ...code(Object.entries(parameters).map((entry) => entry.join('='))),
            ...(usesInitialValues ? ["the registers' initial values"] : []),
          ]}
        />
        <Field label="Given" items={code(given)} />
        <Field
          label="After the reset"
          items={[
            ...code(reset),
            ...(warmUp > 0 ? [`the clock runs for ${countOf(warmUp, 'cycle')} before that`] : []),
          ]}
        />
        <Field label="Under the constraints" items={conditions.length > 0 ? conditions : ['none']} />
      </dl>
    </article>
  );
}
