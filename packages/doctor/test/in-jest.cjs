/* global expect, test */
const { InMemorySpanExporter, SimpleSpanProcessor, TracerProvider } = require('@opentelemetry/sdk-trace');
const { matchers } = require('@spanlab/doctor/matchers');

expect.extend(matchers);

test('each matcher passes and fails', () => {
  const exporter = new InMemorySpanExporter();
  const provider = new TracerProvider({ spanProcessors: [new SimpleSpanProcessor({ exporter })] });
  const attributes = { 'db.query.text': 'SELECT * FROM users', password: 'hunter2' };
  provider.getTracer('test').startSpan('SELECT users', { attributes }).end();
  const spans = exporter.getFinishedSpans();

  expect(spans).toHaveSpanTree({ name: /users/, attributes: { password: expect.any(String) } });
  expect(() => expect(spans).toHaveSpanTree({ name: 'other' })).toThrow('1 trace arrived');
  expect(spans).toStayWithinQueryBudget(1);
  expect(() => expect(spans).toStayWithinQueryBudget(0)).toThrow('at most 0 queries');
  expect(spans).toHaveNoFindings({ rules: { 'sensitive-data': false } });
  expect(() => expect(spans).toHaveNoFindings()).toThrow('sensitive-data');
});
