;; Bulk copies between JavaScript strings and the core's memory, for browsers, which have no Buffer. The string
;; builtins copy only to and from garbage-collected arrays, and AssemblyScript cannot express those.
(module
  (type $units (array (mut i16)))
  (import "core" "memory" (memory 0))
  (import "wasm:js-string" "intoCharCodeArray" (func $intoArray (param externref (ref null $units) i32) (result i32)))
  (import "wasm:js-string" "fromCharCodeArray" (func $fromArray (param (ref null $units) i32 i32) (result (ref extern))))

  ;; A window's worth, and room for the loops to overrun.
  (global $scratch (ref $units) (array.new_default $units (i32.const 32776)))

  ;; It writes up to 3 units past the text's end.
  (func (export "write") (param $address i32) (param $text externref)
    (local $units (ref $units)) (local $count i32) (local $i i32)
    (local.set $units (global.get $scratch))
    (local.set $count (call $intoArray (local.get $text) (local.get $units) (i32.const 0)))
    (loop $next
      (i32.store16 offset=0 (local.get $address) (array.get_u $units (local.get $units) (local.get $i)))
      (i32.store16 offset=2 (local.get $address) (array.get_u $units (local.get $units) (i32.add (local.get $i) (i32.const 1))))
      (i32.store16 offset=4 (local.get $address) (array.get_u $units (local.get $units) (i32.add (local.get $i) (i32.const 2))))
      (i32.store16 offset=6 (local.get $address) (array.get_u $units (local.get $units) (i32.add (local.get $i) (i32.const 3))))
      (local.set $address (i32.add (local.get $address) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $count)))))

  (func (export "read") (param $address i32) (param $count i32) (result externref)
    (local $units (ref $units)) (local $i i32)
    (local.set $units (global.get $scratch))
    (loop $next
      (array.set $units (local.get $units) (local.get $i) (i32.load16_u offset=0 (local.get $address)))
      (array.set $units (local.get $units) (i32.add (local.get $i) (i32.const 1)) (i32.load16_u offset=2 (local.get $address)))
      (array.set $units (local.get $units) (i32.add (local.get $i) (i32.const 2)) (i32.load16_u offset=4 (local.get $address)))
      (array.set $units (local.get $units) (i32.add (local.get $i) (i32.const 3)) (i32.load16_u offset=6 (local.get $address)))
      (local.set $address (i32.add (local.get $address) (i32.const 8)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 4))) (local.get $count))))
    (call $fromArray (local.get $units) (i32.const 0) (local.get $count))))
