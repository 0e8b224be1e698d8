export interface HiddenField<Value> {
  get(holder: object): Value | undefined;
  set(holder: object, value: Value): void;
}

/** `super(holder)` makes `holder` the subclass's `this`, and so gives it the subclass's private fields. */
const Adopting = function (holder: object): object {
  return holder;
} as unknown as new (holder: object) => object;

/**
 * A value kept on an object that the app owns. No code can see it there, not even `console.log`, and it costs a
 * request less than a WeakMap, whose entries slow each garbage collection.
 */
export function hiddenField<Value>(): HiddenField<Value> {
  return class Field extends Adopting {
    #value: Value | undefined;

    static get(holder: object): Value | undefined {
      return typeof holder === 'object' && holder !== null && #value in holder ? holder.#value : undefined;
    }

    static set(holder: object, value: Value): void {
      (#value in holder ? holder : new Field(holder)).#value = value;
    }
  };
}
