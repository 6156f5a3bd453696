//! Orders as Singular writes them: a list of blocks.

use rug::Rational;

use super::Order;
use crate::linear;

/// One entry of an order such as `(a(1,1), dp(2), lp(3))`. Each takes the next variables in turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum OrderBlock {
    /// `lp(n)`.
    Lex(usize),
    /// `ls(n)`.
    NegativeLex(usize),
    /// `wp(..)`. All weights 1 is `dp`, and all -1 is `ds`.
    WeightedRevLex(Vec<i32>),
    /// `Wp(..)`. All weights 1 is `Dp`, and all -1 is `Ds`.
    WeightedLex(Vec<i32>),
    /// `a(..)`: weighs the next variables, but leaves them to the blocks that follow.
    Weights(Vec<i32>),
    /// `M(..)`: a square matrix, by rows.
    Matrix(Vec<Vec<i32>>),
}

impl OrderBlock {
    /// `dp(n)`.
    pub fn degrevlex(variables: usize) -> Self {
        Self::WeightedRevLex(vec![1; variables])
    }

    fn span(&self) -> usize {
        match self {
            Self::Lex(n) | Self::NegativeLex(n) => *n,
            Self::WeightedRevLex(w) | Self::WeightedLex(w) | Self::Weights(w) => w.len(),
            Self::Matrix(rows) => rows.len(),
        }
    }
}

/// Why a list of blocks is no order.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OrderError {
    /// The blocks take too few or too many variables.
    #[error("the order covers {covered} variables, but there are {variables}")]
    Coverage {
        /// The variables that the blocks take.
        covered: usize,
        /// The variables that there are.
        variables: usize,
    },
    /// An `M(..)` would leave ties.
    #[error("the matrix of the order must be square and invertible")]
    SingularMatrix,
}

impl Order {
    /// The order that the blocks describe.
    pub fn new(variables: usize, blocks: &[OrderBlock]) -> Result<Self, OrderError> {
        let mut order = Self { variables, forms: Vec::new() };
        let mut start = 0;
        for block in blocks {
            let end = start + block.span();
            if end > variables {
                return Err(OrderError::Coverage { covered: end, variables });
            }
            match block {
                OrderBlock::WeightedRevLex(w) | OrderBlock::WeightedLex(w) | OrderBlock::Weights(w) => {
                    order.push_weights(start, w);
                }
                OrderBlock::Matrix(rows) if !is_invertible(rows) => return Err(OrderError::SingularMatrix),
                OrderBlock::Matrix(rows) => rows.iter().for_each(|row| order.push_weights(start, row)),
                OrderBlock::Lex(_) | OrderBlock::NegativeLex(_) => {}
            }
            match block {
                OrderBlock::Weights(_) => continue,
                OrderBlock::WeightedRevLex(_) => {
                    (start..end).rev().for_each(|v| order.push_exponent(v, true))
                }
                OrderBlock::NegativeLex(_) => (start..end).for_each(|v| order.push_exponent(v, true)),
                _ => (start..end).for_each(|v| order.push_exponent(v, false)),
            }
            start = end;
        }
        if start == variables { Ok(order) } else { Err(OrderError::Coverage { covered: start, variables }) }
    }
}

fn is_invertible(rows: &[Vec<i32>]) -> bool {
    let square = rows.iter().all(|row| row.len() == rows.len());
    let rows = rows.iter().map(|row| row.iter().map(|w| Rational::from(*w)).collect());
    square && linear::null_space(rows.len(), rows).is_empty()
}
