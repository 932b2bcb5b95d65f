/** The whole run in a strip: where the window is, and a key to the marks. */
import type { JSX, TargetedPointerEvent } from 'preact';
import type { View } from './view.ts';

export function Overview({ view }: { view: View }): JSX.Element {
  const { first, span, length, markers, rows } = view;
  const share = (cycles: number): string => `${(100 * cycles) / length}%`;
  const drag = (event: TargetedPointerEvent<HTMLElement>): void => {
    if (event.buttons !== 1) return;
    const strip = event.currentTarget;
    strip.setPointerCapture(event.pointerId);
    view.show(((event.clientX - strip.getBoundingClientRect().left) / strip.clientWidth) * length - span / 2);
  };
  const loop = markers.find(({ kind }) => kind === 'loop');
  return (
    <div class="overview">
      {rows.some(({ track }) => track.forcing.length > 0) && <span class="key force">forces the outcome</span>}
      {rows.some(({ differences }) => differences.length > 0) && <span class="key differs">differs</span>}
      {loop && <span class="key loop">repeats for ever</span>}
      {view.answer && view.answer.causes.length > 0 && <span class="key cause">cause</span>}
      <div class="strip" aria-hidden onPointerDown={drag} onPointerMove={drag}>
        {span < length && <div class="window" style={{ left: share(first), width: share(span) }} />}
        {span < length &&
          markers.map(({ kind, cycle }) => <div class={`marker ${kind}`} style={{ left: share(cycle + 0.5) }} />)}
      </div>
      <output aria-label="Cycles in sight">
        cycles {Math.floor(first)}–{Math.min(length, Math.ceil(first + span)) - 1} of {length}
      </output>
    </div>
  );
}
