/** The waves, and what the mouse does to them. */
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { usePage } from '../context.ts';
import { clamp } from '../text.tsx';
import { paint, ROW_HEIGHT, RULER_HEIGHT, type Viewport } from './paint.ts';
import type { View } from './view.ts';

/** A press that moves further than this is a drag. */
const SLOP = 4;

export function Canvas({ view, viewport }: { view: View; viewport: Viewport }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const press = useRef<{ x: number; first: number; isDrag: boolean; isOnRuler: boolean }>(undefined);
  const { theme } = usePage();
  useLayoutEffect(() => void (canvas.current && paint(canvas.current, view, viewport)));

  const cyclesIn = (pixels: number): number => (pixels * view.span) / viewport.width;
  const cycleAt = ({ offsetX }: MouseEvent): number =>
    clamp(Math.floor(view.first + cyclesIn(offsetX)), 0, view.length - 1);
  const onPointerDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    canvas.current?.setPointerCapture(event.pointerId);
    press.current = { x: event.offsetX, first: view.first, isDrag: false, isOnRuler: event.offsetY < RULER_HEIGHT };
  };
  const onPointerMove = (event: PointerEvent): void => {
    const start = press.current;
    if (!start || !(start.isDrag ||= Math.abs(event.offsetX - start.x) > SLOP)) return;
    if (start.isOnRuler) view.moveTo(cycleAt(event));
    else view.show(start.first - cyclesIn(event.offsetX - start.x));
  };
  const onPointerUp = (event: PointerEvent): void => {
    const start = press.current;
    press.current = undefined;
    if (!start || start.isDrag) return;
    const row = start.isOnRuler
      ? undefined
      : view.rows[Math.floor((event.offsetY - RULER_HEIGHT + viewport.top) / ROW_HEIGHT)];
    if (row) view.ask(row.track, cycleAt(event));
    else view.moveTo(cycleAt(event));
  };
  const onWheel = (event: WheelEvent): void => {
    const { ctrlKey, metaKey, shiftKey, deltaX, deltaY, offsetX } = event;
    if (ctrlKey || metaKey) view.zoom(2 ** (-clamp(deltaY, -50, 50) / 100), view.first + cyclesIn(offsetX));
    else if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) view.show(view.first + cyclesIn(deltaX || deltaY));
    else return;
    event.preventDefault();
  };
  return (
    <canvas
      ref={canvas}
      role="img"
      aria-label={['Waves', ...view.markers.map(({ kind, cycle }) => `${kind} in cycle ${cycle}`)].join(', ')}
      data-painted={viewport.width > 0 ? theme : undefined}
      style={{ width: `${viewport.width}px`, height: `${viewport.height}px` }}
      onPointerCancel={() => (press.current = undefined)}
      {...{ onPointerDown, onPointerMove, onPointerUp, onWheel }}
    />
  );
}
