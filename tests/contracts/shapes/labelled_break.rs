//! The body uses labelled blocks, labelled loops and `break` with a value.

use contracts_runtime::ensures;

use crate::support::violates;

#[ensures(ret < rows.len())]
fn row_of(rows: &[&[i32]], wanted: i32) -> usize {
    'found: {
        'rows: for (at, row) in rows.iter().enumerate() {
            for &cell in *row {
                if cell < 0 {
                    continue 'rows;
                }
                if cell == wanted {
                    break 'found at;
                }
            }
        }
        rows.len()
    }
}

#[test]
fn runs() {
    assert_eq!(row_of(&[&[-1, 5], &[2, 5]], 5), 1);
    violates(|| row_of(&[&[1]], 5));
}
